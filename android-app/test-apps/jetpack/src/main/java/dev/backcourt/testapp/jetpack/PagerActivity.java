package dev.backcourt.testapp.jetpack;

import android.os.Bundle;
import android.view.Menu;
import androidx.appcompat.app.AlertDialog;
import androidx.appcompat.app.AppCompatActivity;
import androidx.fragment.app.Fragment;
import androidx.viewpager2.adapter.FragmentStateAdapter;
import androidx.viewpager2.widget.ViewPager2;

/** Two pages and a menu. The extra `base` is the server's URL. */
public class PagerActivity extends AppCompatActivity {
  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    setContentView(R.layout.pager);
    this.<ViewPager2>findViewById(R.id.pager).setAdapter(new FragmentStateAdapter(this) {
      @Override
      public Fragment createFragment(int position) {
        return position == 0 ? new CourtsFragment() : new WeatherFragment();
      }

      @Override
      public int getItemCount() {
        return 2;
      }
    });
  }

  @Override
  public boolean onCreateOptionsMenu(Menu menu) {
    menu.add("About").setOnMenuItemClickListener(item -> {
      new AlertDialog.Builder(this).setMessage("Made for tests").setPositiveButton("Close", null).show();
      return true;
    });
    return true;
  }

  static String url(Fragment page, String path) {
    String base = page.requireActivity().getIntent().getStringExtra("base");
    return (base == null ? "https://api.example.test" : base) + path;
  }
}
