package dev.backcourt.testapp.bare;

import android.app.Activity;
import android.os.Bundle;
import java.util.List;
import retrofit2.Call;
import retrofit2.Callback;
import retrofit2.Response;
import retrofit2.Retrofit;
import retrofit2.converter.gson.GsonConverterFactory;
import retrofit2.http.GET;

public final class MainActivity extends Activity implements Callback<List<String>> {
  interface Api {
    @GET("courts")
    Call<List<String>> courts();
  }

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    Retrofit.Builder retrofit = new Retrofit.Builder().baseUrl("https://api.courts.test/");
    retrofit.addConverterFactory(GsonConverterFactory.create()).build().create(Api.class).courts().enqueue(this);
  }

  @Override
  public void onResponse(Call<List<String>> call, Response<List<String>> response) {
    setTitle("Got " + response.body());
  }

  @Override
  public void onFailure(Call<List<String>> call, Throwable error) {
    setTitle("Failed");
  }
}
