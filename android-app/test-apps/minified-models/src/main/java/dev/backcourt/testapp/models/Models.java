package dev.backcourt.testapp.models;

import com.google.gson.annotations.SerializedName;
import java.util.List;

/** proguard-rules.pro says what R8 may do to each. */
final class Models {
  static class Kept {
    String title;

    @Override
    public String toString() {
      return "title " + title;
    }
  }

  static class Annotated {
    @SerializedName("title")
    String title;

    @Override
    public String toString() {
      return "title " + title;
    }
  }

  static class Renamed {
    String title;
    String author = "";
    int pages;

    @Override
    public String toString() {
      return "title " + title;
    }
  }

  /** A kept model around one that is not. */
  static class Envelope {
    List<Renamed> items;

    @Override
    public String toString() {
      return items.get(0).toString();
    }
  }

  static class Emptied {
    String title;

    @Override
    public String toString() {
      return "title " + title;
    }
  }

  /** Filled by code, as with kotlinx.serialization or Moshi's generated adapters. */
  static class Adapted {
    String title;

    @Override
    public String toString() {
      return "title " + title;
    }
  }

  static class Point {
    int x;
    int y;

    @Override
    public String toString() {
      return "point " + x + " " + y;
    }
  }
}
