<?xml version="1.0" encoding="utf-8"?>
<vector xmlns:android="http://schemas.android.com/apk/res/android"
    android:width="18dp"
    android:height="18dp"
    android:viewportWidth="24"
    android:viewportHeight="24">
    <path
        android:pathData="M12,3L14.7,9L21,9.6L16.2,14L17.6,20.4L12,17.1L6.4,20.4L7.8,14L3,9.6L9.3,9Z"
        android:strokeColor="@color/court"
        android:strokeLineCap="round"
        android:strokeLineJoin="round"
        android:strokeWidth="1.8" />
</vector>
