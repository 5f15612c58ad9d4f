package dev.backcourt.probe;

/** The fields of one event, built as JSON text. All of it is ASCII, so its length is its size in bytes. */
public final class Event {
  private static final int MAX_TEXT_CHARS = 16 * 1024;
  private static final char[] HEX = "0123456789abcdef".toCharArray();

  private final StringBuilder json = new StringBuilder(160);

  public Event(String type) {
    json.append("\"type\":\"").append(type).append('"');
  }

  public Event put(String name, long value) {
    field(name).append(value);
    return this;
  }

  public Event put(String name, boolean value) {
    field(name).append(value);
    return this;
  }

  /** Leaves the field out when the value is null. */
  public Event put(String name, String value) {
    if (value == null) return this;
    field(name).append('"');
    for (int i = 0, end = Math.min(value.length(), MAX_TEXT_CHARS); i < end; i++) appendEscaped(value.charAt(i));
    json.append('"');
    return this;
  }

  public Event put(String name, Iterable<Integer> values) {
    field(name).append('[');
    String separator = "";
    for (int value : values) {
      json.append(separator).append(value);
      separator = ",";
    }
    json.append(']');
    return this;
  }

  public void emit() {
    put("thread", Thread.currentThread().getName());
    EventLog.SHARED.append(json);
  }

  private StringBuilder field(String name) {
    return json.append(",\"").append(name).append("\":");
  }

  private void appendEscaped(char c) {
    if (c == '"' || c == '\\') {
      json.append('\\').append(c);
    } else if (c >= ' ' && c <= '~') {
      json.append(c);
    } else {
      json.append("\\u");
      for (int shift = 12; shift >= 0; shift -= 4) json.append(HEX[(c >> shift) & 15]);
    }
  }
}
