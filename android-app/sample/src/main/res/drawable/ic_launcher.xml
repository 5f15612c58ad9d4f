<?xml version="1.0" encoding="utf-8"?>
<vector xmlns:android="http://schemas.android.com/apk/res/android"
    android:width="48dp"
    android:height="48dp"
    android:viewportWidth="48"
    android:viewportHeight="48">
    <path
        android:fillColor="@color/ball"
        android:pathData="M2,24a22,22 0,1 0,44 0a22,22 0,1 0,-44 0" />
    <path
        android:pathData="M9,8Q25,24 9,40M39,8Q23,24 39,40"
        android:strokeColor="@color/court"
        android:strokeLineCap="round"
        android:strokeLineJoin="round"
        android:strokeWidth="2.5" />
</vector>
