package dev.backcourt.testapp.lab;

import java.io.IOException;
import java.io.InterruptedIOException;
import okhttp3.Interceptor;
import okhttp3.Response;

/** The app's own interceptors, by the names that the extras {@code interceptor} and {@code networkInterceptor} take. */
final class Interceptors {
  private Interceptors() {}

  static Interceptor named(Lab lab, String name) {
    return switch (name) {
      case "report" -> chain -> report(lab, chain);
      case "repeat" -> chain -> {
        chain.proceed(chain.request()).close();
        return chain.proceed(chain.request());
      };
      case "repeat-unclosed" -> chain -> {
        chain.proceed(chain.request());
        return chain.proceed(chain.request());
      };
      case "sleep" -> chain -> {
        sleep(lab.extras.getInt("sleepMs", 1000));
        return chain.proceed(chain.request());
      };
      case "throw-io" -> chain -> {
        throw new IOException("The interceptor refuses.");
      };
      case "throw-unchecked" -> chain -> {
        throw new IllegalStateException("The interceptor is broken.");
      };
      default -> throw new IllegalArgumentException("The lab has no interceptor " + name + ".");
    };
  }

  private static Response report(Lab lab, Interceptor.Chain chain) throws IOException {
    lab.report("interceptor saw " + chain.request().headers().names());
    Response response = chain.proceed(chain.request());
    lab.report("reply's request has " + response.request().headers().names());
    Response network = response.networkResponse();
    if (network != null) lab.report("network request has " + network.request().headers().names());
    return response;
  }

  private static void sleep(int ms) throws InterruptedIOException {
    try {
      Thread.sleep(ms);
    } catch (InterruptedException interrupted) {
      throw new InterruptedIOException();
    }
  }
}
