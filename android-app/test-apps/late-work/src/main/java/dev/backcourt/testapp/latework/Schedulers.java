package dev.backcourt.testapp.latework;

import android.os.AsyncTask;
import android.os.Handler;
import android.os.HandlerThread;
import android.os.Looper;
import android.view.Choreographer;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import kotlin.coroutines.EmptyCoroutineContext;
import kotlinx.coroutines.Dispatchers;

/** The ways in which an app gets work onto another thread, by name. */
final class Schedulers {
  private Schedulers() {}

  static Executor create(String name) {
    return switch (name) {
      case "main" -> new Handler(Looper.getMainLooper())::post;
      case "frame" -> work -> new Handler(Looper.getMainLooper()).post(() -> Choreographer.getInstance().postFrameCallback(time -> work.run()));
      case "thread" -> work -> new Thread(work).start();
      case "single" -> Executors.newSingleThreadExecutor();
      case "fixed" -> Executors.newFixedThreadPool(1);
      case "cached" -> Executors.newCachedThreadPool();
      case "io" -> work -> Dispatchers.getIO().dispatch(EmptyCoroutineContext.INSTANCE, work);
      case "default" -> work -> Dispatchers.getDefault().dispatch(EmptyCoroutineContext.INSTANCE, work);
      case "fork-join" -> work -> ForkJoinPool.commonPool().execute(ForkJoinTask.adapt(work));
      case "async-task" -> Schedulers::asyncTask;
      case "queue" -> consumer();
      case "looper" -> looper();
      case "handler-thread" -> {
        HandlerThread thread = new HandlerThread("handler");
        thread.start();
        yield new Handler(thread.getLooper())::post;
      }
      case "future" -> {
        ExecutorService pool = Executors.newCachedThreadPool();
        yield work -> CompletableFuture.runAsync(work, pool);
      }
      case "scheduled" -> {
        ScheduledExecutorService pool = Executors.newSingleThreadScheduledExecutor();
        yield work -> pool.schedule(work, 0, TimeUnit.MILLISECONDS);
      }
      case "timer" -> {
        Timer timer = new Timer();
        yield work -> timer.schedule(new TimerTask() {
          @Override
          public void run() {
            work.run();
          }
        }, 0);
      }
      default -> throw new IllegalArgumentException("There is no scheduler " + name);
    };
  }

  @SuppressWarnings("deprecation")
  private static void asyncTask(Runnable work) {
    new AsyncTask<Void, Void, Void>() {
      @Override
      protected Void doInBackground(Void... nothing) {
        work.run();
        return null;
      }
    }.execute();
  }

  private static Executor consumer() {
    BlockingQueue<Runnable> queue = new LinkedBlockingQueue<>();
    new Thread(() -> {
      try {
        while (true) queue.take().run();
      } catch (InterruptedException processEnds) {
        // Nothing more will come.
      }
    }).start();
    return queue::add;
  }

  private static Executor looper() {
    CompletableFuture<Handler> handler = new CompletableFuture<>();
    new Thread(() -> {
      Looper.prepare();
      handler.complete(new Handler(Looper.myLooper()));
      Looper.loop();
    }).start();
    return handler.join()::post;
  }
}
