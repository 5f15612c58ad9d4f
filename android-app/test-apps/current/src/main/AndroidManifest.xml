<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="dev.backcourt.testapp.current">
    <uses-permission android:name="android.permission.INTERNET" />

    <application
        android:name=".CurrentApp"
        android:extractNativeLibs="false"
        android:label="Courts"
        android:theme="@android:style/Theme.Material.Light.NoActionBar"
        android:usesCleartextTraffic="true">
        <activity android:name=".ui.MainActivity" android:exported="true">
            <intent-filter>
                <action android:name="android.intent.action.MAIN" />
                <category android:name="android.intent.category.LAUNCHER" />
            </intent-filter>
        </activity>
        <activity android:name=".live.LiveActivity" android:exported="true" />
        <activity android:name="dev.backcourt.testapp.lab.LabActivity" android:exported="true" />
    </application>
</manifest>
