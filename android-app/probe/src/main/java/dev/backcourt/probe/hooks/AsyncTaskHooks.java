package dev.backcourt.probe.hooks;

import dev.backcourt.probe.weave.SwapsCall;
import java.util.concurrent.Executor;

/** AsyncTask is the platform's code, so its own call of an executor is not woven. Java 8 would warn of its import. */
@SuppressWarnings("deprecation")
public final class AsyncTaskHooks {
  private AsyncTaskHooks() {}

  @SwapsCall
  public static <P> android.os.AsyncTask<P, ?, ?> execute(android.os.AsyncTask<P, ?, ?> task, P[] parameters) {
    return executeOnExecutor(task, android.os.AsyncTask.SERIAL_EXECUTOR, parameters);
  }

  @SwapsCall
  public static <P> android.os.AsyncTask<P, ?, ?> executeOnExecutor(
      android.os.AsyncTask<P, ?, ?> task, final Executor executor, P[] parameters) {
    return task.executeOnExecutor(new Executor() {
      @Override
      public void execute(Runnable work) {
        if (executor == android.os.AsyncTask.SERIAL_EXECUTOR) ExecutorHooks.execute(executor, work, true);
        else ExecutorHooks.execute(executor, work);
      }
    }, parameters);
  }
}
