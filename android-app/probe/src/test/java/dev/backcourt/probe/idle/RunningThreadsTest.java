package dev.backcourt.probe.idle;

import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertNotNull;
import static org.junit.Assert.assertNull;

import org.junit.Test;

/** ART calls a thread runnable whenever it is in native code, also when it sleeps there. */
public class RunningThreadsTest {
  private final RunningThreads threads = new RunningThreads();
  private final Thread thread = new Thread("Chrome_IOThread");

  @Test
  public void threadWithNoFrames_isWorkOnlyBriefly_andIsNotGivenUpOn() {
    assertNotNull(threads.judge(thread, new StackTraceElement[0]));
    while (threads.judge(thread, new StackTraceElement[0]) != null) Thread.yield();
    assertFalse(threads.hasGivenUp(thread));
    assertNotNull(threads.judge(thread, inNative("android.database.sqlite.SQLiteConnection", "nativeExecute")));
  }

  @Test
  public void threadInOneOfAndroidsNativeWaits_isAtRest() {
    assertNull(threads.judge(thread, inNative("android.os.MessageQueue", "nativePollOnce")));
    assertNull(threads.judge(thread, inNative("android.os.FileObserver$ObserverThread", "observe")));
    assertNull(threads.judge(thread, inNative("android.net.LocalSocketImpl", "readba_native")));
    assertNull(threads.judge(thread, inNative("libcore.io.Linux", "poll")));
  }

  private static StackTraceElement[] inNative(String type, String method) {
    return new StackTraceElement[] {new StackTraceElement(type, method, null, -2)};
  }
}
