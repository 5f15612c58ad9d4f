package dev.backcourt.probe.okhttp;

import dev.backcourt.probe.Offline;
import dev.backcourt.probe.Probe;
import dev.backcourt.probe.Settings;
import dev.backcourt.probe.weave.RunsAfterNew;
import dev.backcourt.probe.weave.SwapsCall;
import dev.backcourt.probe.weave.SwapsStaticCall;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.MalformedURLException;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketException;
import java.net.URL;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Brings a hooked OkHttp to the mock by its sockets. Behind a proxy it would never ask the app's {@code Dns}, have one
 * route to retry, and not fail as a phone does offline. No minifier can rename the calls that are swapped here.
 */
public final class Routes {
  /** 198.18.0.0, in a range that is set aside for tests and leads nowhere. */
  private static final int FIRST_ADDRESS = 0xC6120000;

  private static final Map<String, Integer> addresses = new HashMap<>();
  /** The URL that each of OkHttp's routes was planned for. OkHttp 5 connects on other threads than it plans on. */
  private static final Map<SocketAddress, URL> routes = new ConcurrentHashMap<>();

  private Routes() {}

  /** Whether a hooked call is asking for its proxy. */
  public static boolean isDirect() {
    Stage stage = Stage.current();
    return stage != null && stage.choosesRoutes();
  }

  @SwapsStaticCall(InetAddress.class)
  public static InetAddress[] getAllByName(String host) throws UnknownHostException {
    return isForMock(host) ? new InetAddress[] {invent(host)} : InetAddress.getAllByName(host);
  }

  @SwapsStaticCall(InetAddress.class)
  public static InetAddress getByName(String host) throws UnknownHostException {
    return isForMock(host) ? invent(host) : InetAddress.getByName(host);
  }

  /** Whatever address the app's {@code Dns} or its own proxy gave, the URL decides where the socket goes. */
  @RunsAfterNew
  public static void planned(InetSocketAddress route, InetAddress address, int port) {
    URL url = urlOf(Stage.current());
    if (url == null) return;
    if (!Probe.settings().routesToMock(url.getHost(), url.getPort())) routes.remove(route);
    else routes.put(route, url);
  }

  /** Before a TLS handshake the mock learns the host as from any proxy's client, but sends no answer that the app could see. */
  @SwapsCall
  public static void connect(Socket socket, SocketAddress address, int timeoutMs) throws IOException {
    URL url = address == null ? null : routes.get(address);
    if (url == null) {
      socket.connect(address, timeoutMs);
      return;
    }
    if (Offline.isOn()) throw new ConnectException("failed to connect to " + address + ": connect failed: ENETUNREACH (Network is unreachable)");
    Settings settings = Probe.settings();
    socket.connect(new InetSocketAddress(settings.proxyHost, settings.proxyPort), timeoutMs);
    socket.setTcpNoDelay(true);
    if (!url.getProtocol().equals("https")) return;
    String target = url.getHost() + ":" + (url.getPort() < 0 ? url.getDefaultPort() : url.getPort());
    String opening = "CONNECT " + target + " HTTP/1.1\r\nX-Backcourt-Answer: none\r\n\r\n";
    socket.getOutputStream().write(opening.getBytes(StandardCharsets.UTF_8));
  }

  @SwapsCall
  public static void setSoTimeout(Socket socket, int timeoutMs) throws SocketException {
    Stage stage = Stage.current();
    if (stage instanceof ConnectStage) ((ConnectStage) stage).timeoutMs = timeoutMs;
    socket.setSoTimeout(timeoutMs);
  }

  /** Other look-ups are left alone. An app's {@code Dns} may make its own on another thread, to put a time limit on it. */
  private static boolean isForMock(String host) {
    if (!Offline.needsLookUp(host)) return false;
    if (Stage.current() instanceof ConnectStage) return true;
    for (OkHttpCall call : Stages.running()) {
      URL url = urlOf(call.stage);
      if (url != null && url.getHost().equalsIgnoreCase(host)) return true;
    }
    return false;
  }

  private static synchronized InetAddress invent(String host) throws UnknownHostException {
    Offline.checkHost(host);
    if (!addresses.containsKey(host)) addresses.put(host, FIRST_ADDRESS + addresses.size() + 1);
    return InetAddress.getByAddress(host, ByteBuffer.allocate(4).putInt(addresses.get(host)).array());
  }

  /** Null unless the stage is the one that connects. */
  private static URL urlOf(Stage stage) {
    try {
      return stage instanceof ConnectStage ? new URL(((ConnectStage) stage).url) : null;
    } catch (MalformedURLException notYetSet) {
      return null;
    }
  }
}
