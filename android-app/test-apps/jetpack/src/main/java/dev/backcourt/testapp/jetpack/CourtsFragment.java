package dev.backcourt.testapp.jetpack;

import android.os.Bundle;
import android.util.Log;
import android.view.View;
import android.view.ViewGroup;
import android.widget.TextView;
import androidx.fragment.app.Fragment;
import androidx.recyclerview.widget.RecyclerView;
import com.android.volley.DefaultRetryPolicy;
import com.android.volley.toolbox.JsonArrayRequest;
import com.android.volley.toolbox.Volley;
import org.json.JSONArray;

/** A list that Volley fills. */
public class CourtsFragment extends Fragment {
  public CourtsFragment() {
    super(R.layout.courts);
  }

  @Override
  public void onViewCreated(View view, Bundle state) {
    JsonArrayRequest request = new JsonArrayRequest(
        PagerActivity.url(this, "/courts"),
        courts -> ((RecyclerView) view).setAdapter(new Rows(courts)),
        error -> Log.i("Report", "courts: " + error));
    Volley.newRequestQueue(requireContext()).add(request.setRetryPolicy(new DefaultRetryPolicy(10_000, 0, 1)));
  }

  private static final class Rows extends RecyclerView.Adapter<RecyclerView.ViewHolder> {
    private final JSONArray courts;

    Rows(JSONArray courts) {
      this.courts = courts;
    }

    @Override
    public RecyclerView.ViewHolder onCreateViewHolder(ViewGroup list, int type) {
      TextView row = (TextView) View.inflate(list.getContext(), android.R.layout.simple_list_item_1, null);
      row.setOnClickListener(view -> Log.i("Report", "opened " + row.getText()));
      return new RecyclerView.ViewHolder(row) {};
    }

    @Override
    public void onBindViewHolder(RecyclerView.ViewHolder holder, int position) {
      ((TextView) holder.itemView).setText(courts.optString(position));
    }

    @Override
    public int getItemCount() {
      return courts.length();
    }
  }
}
