package dev.backcourt.testapp.javalibrary;

import android.app.Activity;
import android.os.Bundle;
import android.util.Log;
import java.net.URI;

/** The extra `subject` says what to report on. */
public class MainActivity extends Activity {
  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    String subject = String.valueOf(getIntent().getStringExtra("subject"));
    new Thread(() -> {
      reportOn(subject, getIntent().getStringExtra("target"));
      Log.i("Report", "done");
    }).start();
  }

  private void reportOn(String subject, String target) {
    switch (subject) {
      case "platform" -> Platform.report(this);
      case "clients" -> Clients.report(target);
      case "secrets" -> Secrets.report(this);
      case "lost-secrets" -> Secrets.reportWithoutMasterKey(this);
      case "keystore" -> KeystoreUses.report(this);
      case "refusals" -> KeystoreRefusals.report();
      case "providers" -> Providers.report();
      case "dates" -> Dates.report();
      case "parsers" -> Parsers.report();
      case "crash-in-jdk" -> URI.create("not a uri");
      case "crash-in-app" -> throw new IllegalStateException("The app's own");
      default -> Log.w("Report", "There is no subject " + subject);
    }
  }
}
