<?xml version="1.0" encoding="utf-8"?>
<font-family xmlns:android="http://schemas.android.com/apk/res/android" xmlns:app="http://schemas.android.com/apk/res-auto"
    android:fontProviderAuthority="com.google.android.gms.fonts"
    android:fontProviderCerts="@array/font_certificates"
    android:fontProviderPackage="com.google.android.gms"
    android:fontProviderQuery="Lobster"
    app:fontProviderAuthority="com.google.android.gms.fonts"
    app:fontProviderCerts="@array/font_certificates"
    app:fontProviderPackage="com.google.android.gms"
    app:fontProviderQuery="Lobster" />
