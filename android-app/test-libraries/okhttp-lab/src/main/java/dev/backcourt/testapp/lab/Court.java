package dev.backcourt.testapp.lab;

import com.google.gson.annotations.SerializedName;

final class Court {
  @SerializedName("name")
  String name;
}
