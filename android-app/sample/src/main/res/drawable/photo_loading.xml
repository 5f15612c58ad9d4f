<?xml version="1.0" encoding="utf-8"?>
<vector xmlns:android="http://schemas.android.com/apk/res/android"
    android:width="320dp"
    android:height="150dp"
    android:viewportWidth="320"
    android:viewportHeight="150">
    <path
        android:fillColor="@color/mist"
        android:pathData="M0,0H320V150H0Z" />
    <path
        android:pathData="M138,58H182V92H138ZM138,86L152,73L162,82L169,76L182,87"
        android:strokeColor="@color/muted"
        android:strokeLineCap="round"
        android:strokeLineJoin="round"
        android:strokeWidth="1.8" />
</vector>
