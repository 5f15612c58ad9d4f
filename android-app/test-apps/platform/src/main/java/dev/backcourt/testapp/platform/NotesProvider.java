package dev.backcourt.testapp.platform;

import android.content.ContentProvider;
import android.content.ContentValues;
import android.content.Context;
import android.database.Cursor;
import android.database.sqlite.SQLiteDatabase;
import android.net.Uri;

/** A table in SQLite, behind a provider that the manifest declares. */
public class NotesProvider extends ContentProvider {
  private static final Uri NOTES = Uri.parse("content://dev.backcourt.testapp.notes");
  private SQLiteDatabase database;

  /** Returns how many notes there are now. */
  static int addNote(Context context) {
    context.getContentResolver().insert(NOTES, new ContentValues());
    try (Cursor notes = context.getContentResolver().query(NOTES, null, null, null, null)) {
      return notes.getCount();
    }
  }

  @Override
  public boolean onCreate() {
    Report.say("provider created");
    database = getContext().openOrCreateDatabase("notes.db", Context.MODE_PRIVATE, null);
    database.execSQL("CREATE TABLE IF NOT EXISTS notes (text TEXT)");
    return true;
  }

  @Override
  public Cursor query(Uri uri, String[] columns, String where, String[] arguments, String order) {
    return database.query("notes", columns, where, arguments, null, null, order);
  }

  @Override
  public Uri insert(Uri uri, ContentValues values) {
    return Uri.withAppendedPath(uri, String.valueOf(database.insert("notes", "text", values)));
  }

  @Override
  public int update(Uri uri, ContentValues values, String where, String[] arguments) {
    return database.update("notes", values, where, arguments);
  }

  @Override
  public int delete(Uri uri, String where, String[] arguments) {
    return database.delete("notes", where, arguments);
  }

  @Override
  public String getType(Uri uri) {
    return null;
  }
}
