package dev.backcourt.testapp.models;

import android.app.Activity;
import android.os.Bundle;
import android.widget.TextView;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonDeserializer;
import com.google.gson.JsonElement;
import java.lang.reflect.Proxy;
import java.util.concurrent.CompletableFuture;
import retrofit2.Converter;
import retrofit2.Retrofit;
import retrofit2.converter.gson.GsonConverterFactory;
import retrofit2.converter.moshi.MoshiConverterFactory;

/** Calls the service method that the extra "call" names, and shows its result or what it threw. */
public final class MainActivity extends Activity {
  @Override
  protected void onCreate(Bundle saved) {
    super.onCreate(saved);
    TextView view = new TextView(this);
    setContentView(view);
    Converter.Factory converters = getIntent().hasExtra("moshi") ? MoshiConverterFactory.create() : gson();
    Api api = new Retrofit.Builder().baseUrl("https://api.example.test/").addConverterFactory(converters).build().create(Api.class);
    try {
      ask(api, getIntent().getStringExtra("call"))
          .whenComplete((result, error) -> runOnUiThread(() -> view.setText(error == null ? result.toString() : "failed")));
    } catch (RuntimeException refusal) {
      view.setText("caught " + refusal.getClass().getName());
    }
  }

  private static Converter.Factory gson() {
    JsonDeserializer<Models.Adapted> byHand =
        (json, type, context) -> {
          Models.Adapted model = new Models.Adapted();
          JsonElement title = json.getAsJsonObject().get("title");
          if (title != null) model.title = title.getAsString();
          return model;
        };
    return GsonConverterFactory.create(new GsonBuilder().registerTypeAdapter(Models.Adapted.class, byHand).create());
  }

  private static CompletableFuture<?> ask(Api api, String call) {
    switch (call) {
      case "kept":
        return api.kept();
      case "annotated":
        return api.annotated();
      case "renamed":
        return api.renamed();
      case "list":
        return api.list();
      case "nested":
        return api.nested();
      case "emptied":
        return api.emptied();
      case "adapted":
        return api.adapted();
      case "point":
        return api.point();
      case "call":
        return CompletableFuture.completedFuture(api.call().request().method());
      case "suspending":
        return CompletableFuture.completedFuture(api.suspending(null));
      case "raw":
        return api.raw();
      case "handler":
        return CompletableFuture.completedFuture(Proxy.getInvocationHandler(api).getClass().getName());
      default:
        throw new AssertionError("There is no call " + call);
    }
  }
}
