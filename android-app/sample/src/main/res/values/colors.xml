<?xml version="1.0" encoding="utf-8"?>
<resources>
    <color name="court">#14513B</color>
    <color name="on_court">#FFFFFF</color>
    <color name="ball">#DFF26B</color>
    <color name="clay">#B5502B</color>
    <color name="paper">#F4F5EF</color>
    <color name="card">#FFFFFF</color>
    <color name="mist">#E4EDE2</color>
    <color name="line">#C9D2C6</color>
    <color name="ink">#15211B</color>
    <color name="muted">#5A6A60</color>
</resources>
