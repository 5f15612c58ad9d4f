package dev.backcourt.probe;

import android.util.Log;
import java.io.IOException;
import java.io.InterruptedIOException;

/** Gives an exception the kind that Volley would, so that one claim holds for every client and after any minifier. */
public final class Errors {
  public static final String TIMEOUT = "TimeoutError";
  public static final String AUTH = "AuthFailureError";
  public static final String PARSE = "ParseError";
  public static final String NETWORK = "NetworkError";
  public static final String NO_CONNECTION = "NoConnectionError";

  private Errors() {}

  /** @param wasAnswered whether a status line had come */
  public static Event describe(Event event, Throwable error, boolean wasAnswered) {
    if (error instanceof InterruptedIOException && !Thread.currentThread().isInterrupted()) return as(TIMEOUT, event, error);
    if (error instanceof IOException) return as(wasAnswered ? NETWORK : NO_CONNECTION, event, error);
    String name = error.getClass().getName();
    return as(name.substring(name.lastIndexOf('.') + 1), event, error).put("stack", Log.getStackTraceString(error));
  }

  public static Event as(String kind, Event event, Throwable error) {
    return event.put("error", kind).put("exception", error.getClass().getName()).put("detail", error.getMessage());
  }
}
