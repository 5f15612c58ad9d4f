package dev.backcourt.testapp.current.data;

import androidx.room.Database;
import androidx.room.RoomDatabase;

@Database(entities = Court.class, version = 1, exportSchema = false)
public abstract class CourtDatabase extends RoomDatabase {
  public abstract CourtDao courts();
}
