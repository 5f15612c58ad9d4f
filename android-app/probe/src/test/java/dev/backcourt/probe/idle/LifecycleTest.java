package dev.backcourt.probe.idle;

import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;

import android.app.Activity;
import java.lang.reflect.Field;
import org.junit.Test;

/** Real Android stops and destroys an activity only once the next one has resumed and come to rest. */
public class LifecycleTest {
  private final Lifecycle lifecycle = new Lifecycle();
  private final Screen first = Screen.create();
  private final Screen second = Screen.create();

  @Test
  public void pausedActivity_isBusyUntilItResumes() {
    lifecycle.onActivityPaused(first);
    assertNotNull(lifecycle.busy(null));
    lifecycle.onActivityResumed(first);
    assertNull(lifecycle.busy(null));
  }

  @Test
  public void coveredActivity_isBusyUntilItStops() {
    lifecycle.onActivityPaused(first);
    lifecycle.onActivityResumed(second);
    assertNotNull(lifecycle.busy(null));
    lifecycle.onActivityStopped(first);
    assertNull(lifecycle.busy(null));
  }

  @Test
  public void activityFinishedByThePlatform_isBusyUntilItIsDestroyed() {
    lifecycle.onActivityResumed(second);
    second.finishing = true;
    assertNotNull(lifecycle.busy(null));
    lifecycle.onActivityPaused(second);
    lifecycle.onActivityResumed(first);
    lifecycle.onActivityStopped(second);
    assertNotNull(lifecycle.busy(null));
    lifecycle.onActivityDestroyed(second);
    assertNull(lifecycle.busy(null));
  }

  private static final class Screen extends Activity {
    boolean finishing;

    /** Activity's constructor needs a looper, and so Android's native code. */
    static Screen create() {
      try {
        Field unsafe = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
        unsafe.setAccessible(true);
        return (Screen) unsafe.getType().getMethod("allocateInstance", Class.class).invoke(unsafe.get(null), Screen.class);
      } catch (ReflectiveOperationException cause) {
        throw new AssertionError(cause);
      }
    }

    @Override
    public boolean isFinishing() {
      return finishing;
    }
  }
}
