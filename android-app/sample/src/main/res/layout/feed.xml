<?xml version="1.0" encoding="utf-8"?>
<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android"
    android:layout_width="match_parent"
    android:layout_height="match_parent"
    android:orientation="vertical">

    <ScrollView
        android:layout_width="match_parent"
        android:layout_height="0dp"
        android:layout_weight="1">

        <LinearLayout
            android:id="@+id/posts"
            android:layout_width="match_parent"
            android:layout_height="wrap_content"
            android:orientation="vertical"
            android:padding="12dp" />
    </ScrollView>

    <LinearLayout
        android:layout_width="match_parent"
        android:layout_height="wrap_content"
        android:orientation="horizontal"
        android:background="@color/card">

        <Button
            android:id="@+id/open_courts"
            style="@style/Tab"
            android:contentDescription="@string/courts"
            android:drawableTop="@drawable/ic_court"
            android:text="@string/courts" />

        <Button
            android:id="@+id/open_compose"
            style="@style/Tab"
            android:contentDescription="@string/new_post"
            android:drawableTop="@drawable/ic_add"
            android:text="@string/new_post" />

        <Button
            android:id="@+id/open_account"
            style="@style/Tab"
            android:contentDescription="@string/account"
            android:drawableTop="@drawable/ic_person"
            android:text="@string/account" />

        <Button
            android:id="@+id/open_lab"
            style="@style/Tab"
            android:contentDescription="@string/lab"
            android:drawableTop="@drawable/ic_flask"
            android:text="@string/lab" />
    </LinearLayout>
</LinearLayout>
