package dev.backcourt.testapp.current.data;

import androidx.annotation.NonNull;
import androidx.room.Entity;
import androidx.room.PrimaryKey;

@Entity(tableName = "courts")
public final class Court {
  @PrimaryKey public final int id;
  @NonNull public final String name;
  public final boolean indoor;
  public final String photo;

  public Court(int id, @NonNull String name, boolean indoor, String photo) {
    this.id = id;
    this.name = name;
    this.indoor = indoor;
    this.photo = photo;
  }
}
