package dev.backcourt.testapp.latework.time;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.reactivex.Observable;
import io.reactivex.schedulers.Schedulers;

/** RxJava 2's operators of time. Once it has a scheduler, it also purges its executors every second. */
final class Rx2 {
  private Rx2() {}

  static void start(Journey journey, String way) {
    Observable<?> items = switch (way) {
      case "timer" -> Observable.timer(journey.ms(1), MILLISECONDS);
      case "interval" -> Observable.interval(journey.ms(1), MILLISECONDS).take(3);
      case "timeout" -> Observable.never().timeout(journey.ms(1), MILLISECONDS);
      case "debounce" -> Observable.interval(0, journey.ms(1), MILLISECONDS).take(3)
          .concatWith(Observable.never())
          .debounce(journey.ms(2), MILLISECONDS);
      case "back-off" -> Observable.fromCallable(() -> Connections.get(journey))
          .subscribeOn(Schedulers.io())
          .retryWhen(errors -> errors
              .zipWith(Observable.just(1, 2, 4, 8), (error, units) -> units)
              .flatMap(units -> Observable.timer(journey.ms(units), MILLISECONDS)));
      default -> throw journey.unknown();
    };
    items.subscribe(item -> journey.mark("got " + item), journey::failed);
  }
}
