<?xml version="1.0" encoding="utf-8"?>
<resources>
    <style name="Courtside" parent="android:Theme.Material.Light.NoActionBar">
        <item name="android:colorPrimary">@color/court</item>
        <item name="android:colorPrimaryDark">@color/court</item>
        <item name="android:colorAccent">@color/court</item>
        <item name="android:windowBackground">@color/paper</item>
        <item name="android:windowSoftInputMode">stateHidden|adjustResize</item>
    </style>

    <style name="Heading" parent="">
        <item name="android:fontFamily">sans-serif-medium</item>
        <item name="android:textColor">@color/ink</item>
        <item name="android:textSize">18sp</item>
    </style>

    <style name="Body" parent="">
        <item name="android:textColor">@color/ink</item>
        <item name="android:textSize">16sp</item>
    </style>

    <style name="Caption" parent="">
        <item name="android:textColor">@color/muted</item>
        <item name="android:textSize">13sp</item>
    </style>

    <style name="Figure" parent="Heading">
        <item name="android:gravity">center</item>
        <item name="android:textColor">@color/court</item>
        <item name="android:textSize">28sp</item>
    </style>

    <style name="Card" parent="">
        <item name="android:layout_width">match_parent</item>
        <item name="android:layout_height">wrap_content</item>
        <item name="android:layout_marginBottom">12dp</item>
        <item name="android:background">@drawable/card</item>
        <item name="android:orientation">vertical</item>
        <item name="android:padding">14dp</item>
    </style>

    <style name="Field" parent="android:Widget.Material.EditText">
        <item name="android:layout_width">match_parent</item>
        <item name="android:layout_height">wrap_content</item>
        <item name="android:layout_marginTop">10dp</item>
        <item name="android:background">@drawable/field</item>
        <item name="android:fontFamily">sans-serif</item>
        <item name="android:padding">12dp</item>
        <item name="android:textSize">16sp</item>
    </style>

    <style name="PrimaryButton" parent="android:Widget.Material.Button.Borderless">
        <item name="android:layout_width">match_parent</item>
        <item name="android:layout_height">52dp</item>
        <item name="android:background">@drawable/primary_button</item>
        <item name="android:textAllCaps">false</item>
        <item name="android:textColor">@color/on_court</item>
        <item name="android:textSize">16sp</item>
    </style>

    <style name="Chip" parent="android:Widget.Material.Button.Borderless">
        <item name="android:layout_width">wrap_content</item>
        <item name="android:layout_height">wrap_content</item>
        <item name="android:background">@drawable/chip</item>
        <item name="android:drawablePadding">6dp</item>
        <item name="android:minWidth">0dp</item>
        <item name="android:paddingHorizontal">14dp</item>
        <item name="android:textAllCaps">false</item>
        <item name="android:textColor">@color/court</item>
    </style>

    <style name="Tab" parent="android:Widget.Material.Button.Borderless">
        <item name="android:layout_width">0dp</item>
        <item name="android:layout_height">64dp</item>
        <item name="android:layout_weight">1</item>
        <item name="android:paddingTop">10dp</item>
        <item name="android:textAllCaps">false</item>
        <item name="android:textColor">@color/court</item>
        <item name="android:textSize">12sp</item>
    </style>
</resources>
