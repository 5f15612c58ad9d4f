<?xml version="1.0" encoding="utf-8"?>
<ScrollView xmlns:android="http://schemas.android.com/apk/res/android"
    android:layout_width="match_parent"
    android:layout_height="match_parent">

    <LinearLayout
        android:layout_width="match_parent"
        android:layout_height="wrap_content"
        android:orientation="vertical"
        android:padding="12dp">

        <LinearLayout style="@style/Card">

            <TextView
                style="@style/Heading"
                android:layout_width="match_parent"
                android:layout_height="wrap_content"
                android:text="@string/compose_heading" />

            <EditText
                android:id="@+id/message"
                style="@style/Field"
                android:contentDescription="@string/message"
                android:hint="@string/message"
                android:gravity="top"
                android:inputType="textMultiLine|textCapSentences"
                android:minLines="3" />

            <CheckBox
                android:id="@+id/attach"
                android:layout_width="match_parent"
                android:layout_height="48dp"
                android:contentDescription="@string/attach"
                android:text="@string/attach" />
        </LinearLayout>

        <include layout="@layout/sign_in_form" />

        <Button
            android:id="@+id/publish"
            style="@style/PrimaryButton"
            android:contentDescription="@string/publish"
            android:text="@string/publish" />
    </LinearLayout>
</ScrollView>
