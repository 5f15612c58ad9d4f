package dev.backcourt.testapp.platform;

import android.app.ListActivity;
import android.content.Intent;
import android.os.Bundle;
import android.widget.ArrayAdapter;
import java.util.stream.IntStream;

@SuppressWarnings("deprecation")
public class PickerActivity extends ListActivity {
  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    String[] rows = IntStream.rangeClosed(1, 60).mapToObj(number -> "Row " + number).toArray(String[]::new);
    setListAdapter(new ArrayAdapter<>(this, android.R.layout.simple_list_item_1, rows));
    getListView().setOnItemClickListener((list, row, position, id) -> {
      setResult(RESULT_OK, new Intent().putExtra("row", rows[position]));
      finish();
    });
    getListView().setOnItemLongClickListener((list, row, position, id) -> {
      Report.say("held " + rows[position]);
      return true;
    });
  }

  @Override
  protected void onResume() {
    super.onResume();
    Report.say("picker resumed");
  }
}
