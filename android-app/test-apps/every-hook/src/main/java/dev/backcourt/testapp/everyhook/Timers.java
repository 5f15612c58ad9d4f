package dev.backcourt.testapp.everyhook;

import android.graphics.drawable.Drawable;
import android.os.CountDownTimer;
import android.os.Handler;
import android.os.Message;
import android.os.SystemClock;
import android.view.KeyEvent;
import android.view.MotionEvent;
import android.widget.Chronometer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Date;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionService;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Exchanger;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.LockSupport;
import javax.net.ssl.SSLSocket;

final class Timers {
  /** Its hooks follow a call of the parent's constructor, and stand for a {@code super} call. */
  static final class Countdown extends CountDownTimer {
    Countdown() {
      super(2, 1);
    }

    @Override
    public void onTick(long leftMs) {
      super.cancel();
    }

    @Override
    public void onFinish() {
      start();
    }
  }

  static long clocks(MotionEvent touch, KeyEvent key, Chronometer watch, Drawable drawable, Runnable work) {
    watch.setBase(watch.getBase());
    drawable.scheduleSelf(work, SystemClock.uptimeMillis());
    long inputs = touch.getEventTime() + touch.getHistoricalEventTime(0) + touch.getDownTime() + key.getDownTime();
    return inputs + System.nanoTime() + SystemClock.elapsedRealtime() + SystemClock.elapsedRealtimeNanos();
  }

  static void post(Handler handler, Chronometer view, Runnable work, Message message) {
    handler.postDelayed(work, 1);
    handler.postAtTime(work, 1);
    handler.postAtTime(work, view, 1);
    handler.postDelayed(work, view, 1);
    handler.sendMessageDelayed(message, 1);
    handler.sendMessageAtTime(message, 1);
    handler.sendEmptyMessageDelayed(1, 1);
    handler.sendEmptyMessageAtTime(1, 1);
    view.postDelayed(work, 1);
    view.removeCallbacks(work);
  }

  static void sleep(Thread other, SSLSocket socket) throws InterruptedException, IOException {
    Thread.sleep(1);
    Thread.sleep(1, 1);
    SystemClock.sleep(1);
    TimeUnit.SECONDS.sleep(1);
    other.join(1);
    socket.startHandshake();
    synchronized (other) {
      other.wait(1);
      other.wait(1, 1);
      TimeUnit.SECONDS.timedWait(other, 1);
    }
  }

  static void await(Lock lock, Condition condition, CountDownLatch latch, Semaphore semaphore, BlockingQueue<String> queue, ExecutorService pool)
      throws InterruptedException {
    lock.tryLock(1, TimeUnit.SECONDS);
    condition.await(1, TimeUnit.SECONDS);
    condition.awaitNanos(1);
    condition.awaitUntil(new Date(1));
    latch.await(1, TimeUnit.SECONDS);
    semaphore.tryAcquire(1, TimeUnit.SECONDS);
    semaphore.tryAcquire(2, 1, TimeUnit.SECONDS);
    queue.offer(queue.poll(1, TimeUnit.SECONDS), 1, TimeUnit.SECONDS);
    pool.awaitTermination(1, TimeUnit.SECONDS);
  }

  @SuppressWarnings("deprecation")
  static void meet(BlockingDeque<String> queue, CompletionService<String> tasks, ExecutorService pool, android.os.AsyncTask<?, ?, String> task)
      throws Exception {
    new Exchanger<String>().exchange(queue.pollFirst(1, TimeUnit.SECONDS) + queue.pollLast(1, TimeUnit.SECONDS), 1, TimeUnit.SECONDS);
    new CyclicBarrier(2).await(1, TimeUnit.SECONDS);
    tasks.poll(1, TimeUnit.SECONDS);
    pool.invokeAny(new ArrayList<Callable<String>>(), 1, TimeUnit.SECONDS);
    task.get(1, TimeUnit.SECONDS);
    LockSupport.parkUntil(Message.obtain().getWhen());
    LockSupport.parkUntil(queue, 1);
  }

  static void schedule(Timer timer, TimerTask task, Date date) {
    timer.schedule(task, 1);
    timer.schedule(task, date);
    timer.schedule(task, 1, 1);
    timer.schedule(task, date, 1);
    timer.scheduleAtFixedRate(task, 1, 1);
    timer.scheduleAtFixedRate(task, date, 1);
    task.scheduledExecutionTime();
    task.cancel();
    timer.cancel();
  }

  static ScheduledExecutorService repeat(ThreadFactory threads, Runnable work) {
    Executors.newSingleThreadScheduledExecutor().scheduleAtFixedRate(work, 1, 1, TimeUnit.SECONDS);
    ScheduledExecutorService pool = Executors.newSingleThreadScheduledExecutor(threads);
    pool.scheduleWithFixedDelay(work, 1, 1, TimeUnit.SECONDS).getDelay(TimeUnit.SECONDS);
    return Executors.unconfigurableScheduledExecutorService(pool);
  }
}
