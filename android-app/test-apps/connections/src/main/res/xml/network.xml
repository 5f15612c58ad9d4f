<?xml version="1.0" encoding="utf-8"?>
<network-security-config>
    <domain-config cleartextTrafficPermitted="true">
        <domain>api.example.test</domain>
    </domain-config>
</network-security-config>
