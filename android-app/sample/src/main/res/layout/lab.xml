<?xml version="1.0" encoding="utf-8"?>
<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android"
    android:layout_width="match_parent"
    android:layout_height="match_parent"
    android:orientation="vertical">

    <TextView
        android:id="@+id/output"
        android:layout_width="match_parent"
        android:layout_height="wrap_content"
        android:background="@color/ink"
        android:fontFamily="monospace"
        android:hint="@string/lab_hint"
        android:lines="4"
        android:padding="12dp"
        android:textColor="@color/ball"
        android:textColorHint="@color/line"
        android:textSize="13sp" />

    <EditText
        android:id="@+id/input"
        style="@style/Field"
        android:contentDescription="@string/input"
        android:hint="@string/input"
        android:layout_marginHorizontal="12dp"
        android:importantForAutofill="no"
        android:inputType="text" />

    <ScrollView
        android:layout_width="match_parent"
        android:layout_height="match_parent">

        <LinearLayout
            android:id="@+id/experiments"
            android:layout_width="match_parent"
            android:layout_height="wrap_content"
            android:orientation="vertical"
            android:paddingHorizontal="9dp" />
    </ScrollView>
</LinearLayout>
