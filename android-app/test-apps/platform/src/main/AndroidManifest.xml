<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="dev.backcourt.testapp.platform">
    <uses-permission android:name="android.permission.INTERNET" />
    <uses-permission android:name="android.permission.ACCESS_NETWORK_STATE" />
    <uses-permission android:name="android.permission.CAMERA" />
    <uses-permission android:name="android.permission.USE_EXACT_ALARM" />

    <application
        android:label="Platform"
        android:networkSecurityConfig="@xml/network"
        android:theme="@android:style/Theme.Material.Light.DarkActionBar">
        <uses-library android:name="org.apache.http.legacy" android:required="false" />

        <activity android:name=".SplashActivity" android:exported="true">
            <intent-filter>
                <action android:name="android.intent.action.MAIN" />
                <category android:name="android.intent.category.LAUNCHER" />
            </intent-filter>
        </activity>
        <activity android:name=".MainActivity" android:exported="true" android:launchMode="singleTop">
            <intent-filter>
                <action android:name="android.intent.action.VIEW" />
                <category android:name="android.intent.category.DEFAULT" />
                <data android:scheme="platform" />
            </intent-filter>
        </activity>
        <activity android:name=".FormActivity" android:exported="true" />
        <activity android:name=".PickerActivity" android:screenOrientation="portrait" />
        <activity android:name=".InputActivity" android:exported="true" />

        <service android:name=".TokenService" />
        <service android:name=".SyncJob" android:permission="android.permission.BIND_JOB_SERVICE" />
        <service android:name=".JobPlans" android:permission="android.permission.BIND_JOB_SERVICE" />
        <receiver android:name=".AlarmPlans" />
        <receiver android:name=".PingReceiver" android:exported="true">
            <intent-filter>
                <action android:name="dev.backcourt.testapp.PING" />
            </intent-filter>
        </receiver>
        <provider android:name=".NotesProvider" android:authorities="dev.backcourt.testapp.notes" />
    </application>
</manifest>
