package dev.backcourt.testapp.lab;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import okhttp3.Call;
import okhttp3.EventListener;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;

/** Reports {@code heard EVENT}. The methods with no annotation are overrides from OkHttp 4 on. 3.8 takes no listener. */
final class ReportingListener extends EventListener {
  private final Lab lab;

  private ReportingListener(Lab lab) {
    this.lab = lab;
  }

  static void addTo(OkHttpClient.Builder client, Lab lab) {
    client.eventListener(new ReportingListener(lab));
  }

  @Override
  public void callStart(Call call) {
    lab.report("heard callStart");
  }

  @Override
  public void dnsStart(Call call, String host) {
    lab.report("heard dnsStart");
  }

  @Override
  public void connectStart(Call call, InetSocketAddress address, Proxy proxy) {
    lab.report("heard connectStart");
  }

  @Override
  public void requestHeadersEnd(Call call, Request request) {
    lab.report("heard requestHeadersEnd " + request.headers().names());
  }

  @Override
  public void responseHeadersEnd(Call call, Response response) {
    lab.report("heard responseHeadersEnd");
  }

  @Override
  public void callEnd(Call call) {
    lab.report("heard callEnd");
  }

  @Override
  public void callFailed(Call call, IOException error) {
    lab.report("heard callFailed");
  }

  public void canceled(Call call) {
    lab.report("heard canceled");
  }

  public void cacheHit(Call call, Response response) {
    lab.report("heard cacheHit");
  }

  public void cacheConditionalHit(Call call, Response response) {
    lab.report("heard cacheConditionalHit");
  }

  public void cacheMiss(Call call) {
    lab.report("heard cacheMiss");
  }

  public void satisfactionFailure(Call call, Response response) {
    lab.report("heard satisfactionFailure");
  }
}
