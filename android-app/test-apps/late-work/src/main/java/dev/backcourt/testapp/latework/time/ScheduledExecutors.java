package dev.backcourt.testapp.latework.time;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Each way to schedule, on each kind of scheduled executor. */
final class ScheduledExecutors {
  private ScheduledExecutors() {}

  static void start(Journey journey, String kind, String way) {
    ScheduledExecutorService executor = switch (kind) {
      case "single" -> Executors.newSingleThreadScheduledExecutor();
      case "pool" -> Executors.newScheduledThreadPool(3);
      case "subclass" -> new OwnExecutor();
      default -> throw journey.unknown();
    };
    Repeats repeats = new Repeats(journey);
    Runnable repeating = () -> {
      if (repeats.run()) executor.shutdown();
    };
    switch (way) {
      case "once" -> {
        executor.schedule(() -> journey.mark("second"), journey.ms(2), MILLISECONDS);
        executor.schedule(() -> journey.mark("first"), journey.ms(1), MILLISECONDS);
      }
      case "result" -> {
        ScheduledFuture<String> future = executor.schedule(() -> "result", journey.ms(3), MILLISECONDS);
        journey.after(1, () -> journey.mark("due within 2 " + (future.getDelay(MILLISECONDS) <= journey.ms(21) / 10)));
        journey.inThread(() -> journey.mark("got " + future.get()));
      }
      case "fixed-rate" -> executor.scheduleAtFixedRate(repeating, journey.ms(1), journey.ms(Repeats.PERIOD), MILLISECONDS);
      case "fixed-delay" -> executor.scheduleWithFixedDelay(repeating, journey.ms(1), journey.ms(Repeats.PERIOD), MILLISECONDS);
      case "next-run" -> {
        ScheduledFuture<?> future = executor.scheduleWithFixedDelay(() -> {}, journey.ms(1), journey.ms(4), MILLISECONDS);
        journey.after(2, () -> journey.mark("due in " + Math.round(future.getDelay(MILLISECONDS) / (double) journey.ms(1))));
      }
      case "cancelled" -> {
        ScheduledFuture<?> future = executor.schedule(() -> journey.mark("cancelled"), journey.ms(3), MILLISECONDS);
        executor.schedule(() -> journey.mark("stopped " + future.cancel(false)), journey.ms(1), MILLISECONDS);
        executor.schedule(() -> journey.mark("kept"), journey.ms(4), MILLISECONDS);
      }
      case "shutdown" -> {
        executor.schedule(() -> journey.mark("ran"), journey.ms(1), MILLISECONDS);
        executor.shutdown();
        journey.inThread(() -> journey.mark("ended " + executor.awaitTermination(journey.ms(5), MILLISECONDS)));
      }
      case "shutdown-now" -> {
        executor.schedule(() -> journey.mark("drained"), journey.ms(3), MILLISECONDS);
        journey.after(1, () -> journey.mark("left " + executor.shutdownNow().size()));
        journey.after(4, () -> journey.mark("ended " + executor.isTerminated()));
      }
      default -> throw journey.unknown();
    }
  }

  /** Passes a call on to its superclass, as an executor that logs or counts its tasks does. */
  private static final class OwnExecutor extends ScheduledThreadPoolExecutor {
    OwnExecutor() {
      super(1);
    }

    @Override
    public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
      return super.schedule(task::run, delay, unit);
    }
  }
}
