package dev.backcourt.testapp.jetpack;

import android.os.Bundle;
import android.view.LayoutInflater;
import android.view.View;
import android.view.ViewGroup;
import android.widget.TextView;
import androidx.fragment.app.Fragment;
import java.io.IOException;
import okhttp3.Call;
import okhttp3.Callback;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;

/** A line that OkHttp fills. */
public class WeatherFragment extends Fragment {
  @Override
  public View onCreateView(LayoutInflater inflater, ViewGroup parent, Bundle state) {
    TextView line = new TextView(requireContext());
    Request request = new Request.Builder().url(PagerActivity.url(this, "/weather")).build();
    new OkHttpClient().newCall(request).enqueue(new Callback() {
      @Override
      public void onResponse(Call call, Response response) throws IOException {
        show(response.body().string());
      }

      @Override
      public void onFailure(Call call, IOException failure) {
        show(failure.toString());
      }

      private void show(String text) {
        requireActivity().runOnUiThread(() -> line.setText(text));
      }
    });
    return line;
  }
}
