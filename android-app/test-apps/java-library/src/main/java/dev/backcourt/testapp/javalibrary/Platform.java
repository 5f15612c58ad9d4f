package dev.backcourt.testapp.javalibrary;

import android.content.Context;
import android.database.DatabaseUtils;
import android.database.sqlite.SQLiteDatabase;
import android.os.Build;
import com.google.crypto.tink.subtle.SubtleUtil;
import com.google.gson.Gson;
import java.io.File;
import java.net.URL;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;

/** What libraries ask in order to learn where they are, and the defaults that a host could change. */
final class Platform {
  private Platform() {}

  /** Gson must make it without a constructor. */
  private static final class Point {
    final int x;

    Point(int x) {
      this.x = x;
    }
  }

  static void report(Context context) {
    for (String name : List.of("java.vm.name", "java.vendor", "java.runtime.name", "java.version",
        "java.specification.version", "java.vendor.url", "sun.java.command", "http.agent")) {
      Report.of(name, () -> System.getProperty(name));
    }
    Report.of("environment", () -> System.getenv("PATH") + " " + System.getenv().get("LANG"));
    Report.of("all properties", () -> System.getProperties().getProperty("java.vm.name"));
    Report.of("own property", () -> {
      System.getProperties().setProperty("colour", "red");
      return System.getProperty("colour", "none");
    });
    Report.of("temporary folder is the cache", () -> context.getCacheDir().equals(new File(System.getProperty("java.io.tmpdir"))));
    for (String name : List.of("java.lang.management.ManagementFactory", "java.beans.ConstructorProperties",
        "java.lang.Module", "javax.naming.InitialContext", "java.net.http.HttpClient", "java.beans.PropertyChangeEvent",
        "sun.misc.Unsafe", "libcore.io.Memory", "com.android.org.conscrypt.SSLParametersImpl")) {
      Report.of(name, () -> exists(name));
    }
    Report.of("Tink is on Android", SubtleUtil::isAndroid);
    Report.of("Gson makes an object", () -> new Gson().fromJson("{\"x\":3}", Point.class).x);

    Report.of("locale", () -> Locale.getDefault() + " " + Locale.getDefault(Locale.Category.FORMAT));
    Report.of("zone", () -> TimeZone.getDefault().getID() + " " + ZoneId.systemDefault());
    Report.of("epoch", () -> new Date(0));
    Report.of("SQLite's epoch", () -> {
      try (SQLiteDatabase database = SQLiteDatabase.create(null)) {
        return DatabaseUtils.stringForQuery(database, "select datetime(0, 'unixepoch', 'localtime')", null);
      }
    });
    Report.of("charset", () -> Charset.defaultCharset() + " " + "\u00e9".getBytes().length);
    Report.of("line end", () -> Arrays.toString(String.format("%n").getBytes()));
    Report.of("file name", () -> {
      File folder = context.getDir("names", Context.MODE_PRIVATE);
      return new File(folder, "caf\u00e9").createNewFile() ? folder.list()[0] : "exists";
    });
    Report.of("model", () -> Build.MODEL);
    Report.of("fingerprint", () -> Build.FINGERPRINT);
    Report.of("URLs of one address are equal", () -> new URL("http://localhost/").equals(new URL("http://127.0.0.1/")));
  }

  private static boolean exists(String name) {
    try {
      return Class.forName(name, false, Platform.class.getClassLoader()) != null;
    } catch (ClassNotFoundException absent) {
      return false;
    }
  }
}
