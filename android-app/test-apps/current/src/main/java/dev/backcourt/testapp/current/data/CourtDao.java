package dev.backcourt.testapp.current.data;

import androidx.room.Dao;
import androidx.room.Insert;
import androidx.room.Query;
import androidx.room.Transaction;
import java.util.List;
import kotlinx.coroutines.flow.Flow;

@Dao
public abstract class CourtDao {
  @Query("SELECT * FROM courts WHERE indoor OR NOT :indoorOnly ORDER BY id")
  public abstract Flow<List<Court>> watch(boolean indoorOnly);

  @Transaction
  public void replaceAll(List<Court> courts) {
    deleteAll();
    insert(courts);
  }

  @Query("DELETE FROM courts")
  abstract void deleteAll();

  @Insert
  abstract void insert(List<Court> courts);
}
