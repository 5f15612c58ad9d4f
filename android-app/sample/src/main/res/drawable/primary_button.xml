<?xml version="1.0" encoding="utf-8"?>
<ripple xmlns:android="http://schemas.android.com/apk/res/android"
    android:color="@color/ball">
    <item>
        <shape>
            <solid android:color="@color/court" />
            <corners android:radius="12dp" />
        </shape>
    </item>
</ripple>
