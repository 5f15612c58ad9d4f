<?xml version="1.0" encoding="utf-8"?>
<LinearLayout xmlns:android="http://schemas.android.com/apk/res/android"
    android:id="@+id/sign_in_form"
    style="@style/Card">

    <TextView
        style="@style/Heading"
        android:layout_width="match_parent"
        android:layout_height="wrap_content"
        android:text="@string/sign_in_heading" />

    <EditText
        android:id="@+id/email"
        style="@style/Field"
        android:contentDescription="@string/email"
        android:hint="@string/email"
        android:autofillHints="emailAddress"
        android:inputType="textEmailAddress" />

    <EditText
        android:id="@+id/password"
        style="@style/Field"
        android:contentDescription="@string/password"
        android:hint="@string/password"
        android:autofillHints="password"
        android:inputType="textPassword" />
</LinearLayout>
