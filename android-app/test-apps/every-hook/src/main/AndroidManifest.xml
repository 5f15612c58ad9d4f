<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="dev.backcourt.testapp.everyhook">
    <application android:label="Every hook">
        <activity android:name=".Screens" android:exported="false" />
    </application>
</manifest>
