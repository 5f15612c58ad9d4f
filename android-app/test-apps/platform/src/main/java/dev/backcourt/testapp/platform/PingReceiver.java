package dev.backcourt.testapp.platform;

import android.content.BroadcastReceiver;
import android.content.Context;
import android.content.Intent;

public class PingReceiver extends BroadcastReceiver {
  @Override
  public void onReceive(Context context, Intent intent) {
    Report.say("ping from " + intent.getStringExtra("from"));
  }
}
