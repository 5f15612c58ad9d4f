package dev.backcourt.testapp.jetpack;

import android.os.Bundle;
import android.util.Log;
import androidx.appcompat.app.AppCompatActivity;

/** Does at start-up what themes and SDKs do. The extra `do` says which. */
public class SdkActivity extends AppCompatActivity {
  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    String action = String.valueOf(getIntent().getStringExtra("do"));
    if (action.equals("suffix")) WebViews.nameDataDirectory();
    setContentView(R.layout.sdks);
    switch (action) {
      case "fonts" -> Fonts.loadEveryWay(this);
      case "configure" -> WebViews.configure(this);
      case "set-cookies" -> WebViews.setCookies();
      case "cookies", "suffix" -> WebViews.readCookies();
      case "sign-out" -> WebViews.signOut(this);
      case "load" -> WebViews.loadEveryWay(findViewById(R.id.banner));
      default -> { }
    }
  }

  static void say(String news) {
    Log.i("Report", news);
  }
}
