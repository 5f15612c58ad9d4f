<?xml version="1.0" encoding="utf-8"?>
<Button xmlns:android="http://schemas.android.com/apk/res/android"
    style="@style/Chip"
    android:layout_width="0dp"
    android:layout_height="48dp"
    android:layout_margin="3dp"
    android:layout_weight="1"
    android:paddingHorizontal="4dp"
    android:textSize="13sp" />
