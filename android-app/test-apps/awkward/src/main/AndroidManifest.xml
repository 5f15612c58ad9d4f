<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="dev.backcourt.awkward" android:versionCode="1">
  <uses-permission android:name="android.permission.INTERNET" />
  <uses-permission android:name="android.permission.CAMERA" />

  <application android:label="Awkward" android:testOnly="true">
    <activity android:name=".EchoActivity" android:exported="true">
      <intent-filter>
        <action android:name="android.intent.action.MAIN" />
        <category android:name="android.intent.category.LAUNCHER" />
      </intent-filter>
    </activity>
    <activity android:name=".ScreenActivity" android:exported="true" />
    <activity android:name=".InnerActivity" android:exported="false" />
  </application>
</manifest>
