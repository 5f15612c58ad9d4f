package dev.backcourt.testapp.models;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import kotlin.coroutines.Continuation;
import retrofit2.Call;
import retrofit2.http.GET;

/** A future is the platform's class, so it keeps its generic type where a Call and a Continuation lose theirs. */
interface Api {
  @GET("book")
  CompletableFuture<Models.Kept> kept();

  @GET("book")
  CompletableFuture<Models.Annotated> annotated();

  @GET("book")
  CompletableFuture<Models.Renamed> renamed();

  @GET("book")
  CompletableFuture<List<Models.Renamed>> list();

  @GET("book")
  CompletableFuture<Models.Envelope> nested();

  @GET("book")
  CompletableFuture<Models.Emptied> emptied();

  @GET("book")
  CompletableFuture<Models.Adapted> adapted();

  @GET("book")
  CompletableFuture<Models.Point> point();

  @GET("book?edition=1")
  Call<Models.Kept> call();

  /** What Kotlin makes of a suspend function. */
  @GET("book")
  Object suspending(Continuation<? super Models.Kept> continuation);

  /** The programmer's mistake, which fails in every build. */
  @GET("book")
  @SuppressWarnings("rawtypes")
  CompletableFuture raw();
}
