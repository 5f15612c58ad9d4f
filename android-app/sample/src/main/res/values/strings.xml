<?xml version="1.0" encoding="utf-8"?>
<resources>
    <string name="app_name">Courtside</string>
    <string name="refresh">Refresh</string>
</resources>
