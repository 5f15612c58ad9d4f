package dev.backcourt.testapp.lab;

import java.io.IOException;
import okhttp3.RequestBody;
import retrofit2.Call;
import retrofit2.Callback;
import retrofit2.Response;
import retrofit2.Retrofit;
import retrofit2.converter.gson.GsonConverterFactory;
import retrofit2.http.Body;
import retrofit2.http.GET;
import retrofit2.http.POST;
import retrofit2.http.Url;

/** A GET or POST through Retrofit and Gson. A reply is reported as {@code got 200 court NAME} or {@code got 204 null}. */
final class RetrofitCalls {
  interface Api {
    @GET
    Call<Court> get(@Url String url);

    @POST
    Call<Court> post(@Url String url, @Body RequestBody body);
  }

  private RetrofitCalls() {}

  static void make(Lab lab, Order order) {
    Api api = new Retrofit.Builder()
        .baseUrl(lab.base)
        .callFactory(request -> lab.client.newCall(request.newBuilder().headers(order.headers).build()))
        .addConverterFactory(GsonConverterFactory.create())
        .build()
        .create(Api.class);
    Call<Court> call = switch (order.method) {
      case "GET" -> api.get(order.target);
      case "POST" -> api.post(order.target, new JsonBody(order.body, order.oneShot));
      default -> throw new IllegalArgumentException("The lab's Retrofit service has no " + order.method + ".");
    };
    if (order.execute) new Thread(() -> execute(lab, call)).start();
    else enqueue(lab, call);
  }

  private static void enqueue(Lab lab, Call<Court> call) {
    call.enqueue(new Callback<Court>() {
      @Override
      public void onResponse(Call<Court> same, Response<Court> response) {
        report(lab, response);
      }

      @Override
      public void onFailure(Call<Court> same, Throwable error) {
        lab.reportFailure(error);
      }
    });
  }

  private static void execute(Lab lab, Call<Court> call) {
    try {
      report(lab, call.execute());
    } catch (IOException | RuntimeException error) {
      lab.reportFailure(error);
    }
  }

  private static void report(Lab lab, Response<Court> response) {
    Court court = response.body();
    lab.report("got " + response.code() + (court == null ? " null" : " court " + court.name));
  }
}
