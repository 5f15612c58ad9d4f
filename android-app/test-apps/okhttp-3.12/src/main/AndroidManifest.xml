<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="dev.backcourt.testapp.okhttp312">
    <uses-permission android:name="android.permission.INTERNET" />

    <application android:label="OkHttp 3.12.13" android:usesCleartextTraffic="true">
        <activity android:name="dev.backcourt.testapp.lab.LabActivity" android:exported="true">
            <intent-filter>
                <action android:name="android.intent.action.MAIN" />
                <category android:name="android.intent.category.LAUNCHER" />
            </intent-filter>
        </activity>
    </application>
</manifest>
