package dev.backcourt.probe;

import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;

/** The fields of one event. They become JSON later, on the probe's own thread, so that a request does not wait for it. */
public final class Event {
  private static final int MAX_TEXT_CHARS = 16 * 1024;
  private static final char[] HEX = "0123456789abcdef".toCharArray();

  int seq;
  long nanos;
  /** About how long its JSON will be. */
  int chars = 64;
  /** Names and values in turn. */
  private Object[] fields = new Object[20];
  private int length;

  public Event(String type) {
    add("type", type);
  }

  public Event put(String name, long value) {
    return add(name, value);
  }

  public Event put(String name, boolean value) {
    return add(name, value);
  }

  /** Leaves the field out when the value is null. */
  public Event put(String name, String value) {
    return value == null ? this : add(name, value);
  }

  /** The caller must not change the values afterwards. */
  public Event put(String name, List<Integer> values) {
    return add(name, values);
  }

  /** Leaves the field out when the words are null. The caller must not change them afterwards. */
  public Event put(String name, String[] words) {
    return words == null ? this : add(name, words);
  }

  /** For bytes that are secret or long. Leaves the field out when they are null. */
  public Event putChecksum(String name, byte[] bytes) {
    if (bytes == null) return this;
    CRC32 crc = new CRC32();
    crc.update(bytes);
    return put(name, crc.getValue());
  }

  public void emit() {
    EventLog.SHARED.append(add("thread", Thread.currentThread().getName()));
  }

  /** Writes each field with a comma before it. All of it is ASCII, so its length is its size in bytes. */
  void writeTo(StringBuilder json) {
    for (int i = 0; i < length; i += 2) {
      Object value = fields[i + 1];
      json.append(",\"").append((String) fields[i]).append("\":");
      if (value instanceof String) quote((String) value, json);
      else if (value instanceof Long) json.append(((Long) value).longValue());
      else if (value instanceof String[]) quote((String[]) value, json);
      else json.append(value);
    }
  }

  private Event add(String name, Object value) {
    if (length == fields.length) fields = Arrays.copyOf(fields, length * 2);
    fields[length++] = name;
    fields[length++] = value;
    chars += name.length() + (value instanceof String ? Math.min(((String) value).length(), MAX_TEXT_CHARS) : 8);
    return this;
  }

  private static void quote(String[] words, StringBuilder json) {
    json.append('[');
    for (int i = 0; i < words.length; i++) quote(words[i], i == 0 ? json : json.append(','));
    json.append(']');
  }

  private static void quote(String text, StringBuilder json) {
    json.append('"');
    for (int i = 0, end = Math.min(text.length(), MAX_TEXT_CHARS); i < end; i++) {
      char c = text.charAt(i);
      if (c == '"' || c == '\\') {
        json.append('\\').append(c);
      } else if (c >= ' ' && c <= '~') {
        json.append(c);
      } else {
        json.append("\\u");
        for (int shift = 12; shift >= 0; shift -= 4) json.append(HEX[(c >> shift) & 15]);
      }
    }
    json.append('"');
  }
}
