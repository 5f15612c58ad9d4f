package dev.backcourt.probe;

import com.android.volley.toolbox.ByteArrayPool;
import dev.backcourt.probe.hooks.PoolHooks;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;

/** For each seed, works Volley's real pool through the probe's hooks, and prints the events and the truth as one line of JSON. */
public final class PoolExercise {
  private PoolExercise() {}

  /** Knows the answers by watching the pool itself, not the probe. */
  private static final class WatchedPool extends ByteArrayPool {
    final AtomicInteger allocatedBytes = new AtomicInteger();
    int peakBytes;
    int evictions;

    WatchedPool(int limitBytes) {
      super(limitBytes);
    }

    @Override
    public synchronized byte[] getBuf(int bytes) {
      List<byte[]> before = contents();
      byte[] buffer = super.getBuf(bytes);
      if (!before.contains(buffer)) allocatedBytes.addAndGet(buffer.length);
      return buffer;
    }

    @Override
    public synchronized void returnBuf(byte[] buffer) {
      List<byte[]> gone = contents();
      super.returnBuf(buffer);
      gone.removeAll(contents());
      evictions += gone.size();
      peakBytes = Math.max(peakBytes, contents().stream().mapToInt(held -> held.length).sum());
    }

    List<byte[]> contents() {
      try {
        List<?> held = (List<?>) Fields.find(ByteArrayPool.class, "mBuffersByLastUse").get(this);
        return held.stream().map(byte[].class::cast).collect(Collectors.toList());
      } catch (IllegalAccessException cause) {
        throw new IllegalStateException(cause);
      }
    }
  }

  public static void main(String[] args) throws InterruptedException {
    EventLog.SHARED.open("pool", 0);
    for (int seed = 1; seed <= Integer.parseInt(args[0]); seed++) {
      Random random = new Random(seed);
      WatchedPool pool = new WatchedPool(random.nextInt(5000));
      List<Thread> threads = new ArrayList<>();
      for (int count = 1 + seed % 4; count > 0; count--) {
        Random own = new Random(random.nextLong());
        threads.add(new Thread(() -> work(pool, own)));
      }
      threads.forEach(Thread::start);
      for (Thread thread : threads) thread.join();
      System.out.printf(
          "{\"seed\":%d,\"contents\":%s,\"allocatedBytes\":%d,\"peakBytes\":%d,\"evictions\":%d,\"events\":%s}%n",
          seed, pool.contents().stream().map(held -> held.length).collect(Collectors.toList()),
          pool.allocatedBytes.get(), pool.peakBytes, pool.evictions, EventLog.SHARED.take());
    }
  }

  private static void work(ByteArrayPool pool, Random random) {
    List<byte[]> borrowed = new ArrayList<>();
    for (int step = 0; step < 60; step++) {
      int choice = random.nextInt(10);
      int bytes = random.nextInt(12) * 250;
      if (choice == 0) PoolHooks.returnBuf(pool, null);
      else if (choice == 1) PoolHooks.returnBuf(pool, new byte[bytes]);
      else if (choice < 6 || borrowed.isEmpty()) borrowed.add(PoolHooks.getBuf(pool, bytes));
      else PoolHooks.returnBuf(pool, borrowed.remove(random.nextInt(borrowed.size())));
    }
  }
}
