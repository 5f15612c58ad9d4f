<?xml version="1.0" encoding="utf-8"?>
<network-security-config>
    <!-- Plain http is for a server on the developer's machine, and forbidden everywhere else. -->
    <domain-config cleartextTrafficPermitted="true">
        <domain includeSubdomains="false">127.0.0.1</domain>
        <domain includeSubdomains="false">localhost</domain>
        <domain includeSubdomains="false">10.0.2.2</domain>
    </domain-config>
</network-security-config>
