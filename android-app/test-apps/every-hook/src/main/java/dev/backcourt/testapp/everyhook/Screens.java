package dev.backcourt.testapp.everyhook;

import android.app.Activity;
import android.content.Context;
import android.content.Intent;
import android.os.Bundle;
import android.os.Process;
import android.util.Log;

public final class Screens extends Activity {
  void open(Context context, Intent intent, Bundle options) {
    context.startActivity(intent);
    startActivity(intent, options);
    startActivityForResult(intent, 1);
    startActivityForResult(intent, 1, options);
    finish();
  }

  static int log(String tag, String text) {
    return Log.v(tag, text) + Log.d(tag, text) + Log.i(tag, text) + Log.w(tag, text) + Log.e(tag, text);
  }

  static void exit(Runtime runtime) {
    Thread.setDefaultUncaughtExceptionHandler(Thread.getDefaultUncaughtExceptionHandler());
    System.exit(1);
    runtime.exit(1);
    runtime.halt(1);
    Process.killProcess(Process.myPid());
    Process.sendSignal(Process.myPid(), Process.SIGNAL_KILL);
  }
}
