import static org.junit.Assert.assertTrue;

import android.app.Activity;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.robolectric.Robolectric;
import org.robolectric.RobolectricTestRunner;
import org.robolectric.annotation.Config;
import org.robolectric.annotation.ConscryptMode;
import org.robolectric.annotation.GraphicsMode;

/** The baseline of the device benchmark: Robolectric boots, and shows the sample app's first screen. */
@RunWith(RobolectricTestRunner.class)
@Config(sdk = 35)
@GraphicsMode(GraphicsMode.Mode.NATIVE)
@ConscryptMode(ConscryptMode.Mode.OFF)
public class FirstScreenTest {
  @Test
  public void firstScreen_isShown() throws ClassNotFoundException {
    Class<? extends Activity> feed = Class.forName("dev.backcourt.sample.ui.FeedActivity").asSubclass(Activity.class);
    assertTrue(Robolectric.buildActivity(feed).setup().get().getWindow().getDecorView().isShown());
  }
}
