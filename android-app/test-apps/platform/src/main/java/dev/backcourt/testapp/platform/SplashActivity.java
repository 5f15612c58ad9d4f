package dev.backcourt.testapp.platform;

import android.app.Activity;
import android.content.Intent;
import android.os.Bundle;
import android.os.Handler;

public class SplashActivity extends Activity {
  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    new Handler(getMainLooper()).postDelayed(() -> {
      startActivity(new Intent(this, MainActivity.class));
      finish();
    }, 300);
  }
}
