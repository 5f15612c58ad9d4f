#!/usr/bin/env bash
# Builds ART's verifier in target/art, from Debian 12's packages and what Maven has left in target. It installs nothing.
set -euo pipefail
cd "$(dirname "$0")/target"
rm -rf art
mkdir -p art/work
cd art/work
target=$(cd ../.. && pwd)
inputs=$target/inputs
quick_java=(java -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Xms1g)

d8() { "${quick_java[@]}" -cp "$inputs/r8.jar" com.android.tools.r8.D8 --release --no-desugaring --min-api 30 "$@"; }

# Sources come through a list of this script's own, since the machine's may name none.
download() {
  mkdir -p apt/{lists/partial,cache/archives/partial,none}
  local debian
  debian=$(apt-get indextargets --format '$(REPO_URI)' 'Release: bookworm' | sed -n 1p)
  [[ $debian ]] || { echo "apt knows no source for Debian 12. Run: apt-get update" >&2 && exit 3; }
  echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $debian bookworm main" >apt/sources.list
  local apt=(apt-get -qq -o Dir::Etc::sourcelist="$PWD/apt/sources.list" -o Dir::Etc::sourceparts="$PWD/apt/none"
    -o Dir::State::lists="$PWD/apt/lists" -o Dir::Cache="$PWD/apt/cache")
  "${apt[@]}" update
  "${apt[@]}" source --download-only android-platform-libcore \
    "android-platform-art=$(dpkg-query -Wf '${source:Version}' android-libart)"
  # ART with Debian's patches, as the library was built.
  dpkg-source -q -x --no-check android-platform-art_*.dsc art >/dev/null
  dpkg-source -q -x --no-check --skip-patches android-platform-libcore_*.dsc libcore >/dev/null
  apt-get -qq download android-lib{base,log,nativehelper}-dev clang-14 libclang-common-14-dev
  for deb in *.deb; do dpkg -x "$deb" root; done
}

driver() {
  # The definitions fix the layout of ART's C++ classes, so they are read from the makefile that built the library.
  local defines libraries=/usr/lib/x86_64-linux-gnu/android
  mapfile -t defines < <(sed -n '/^CPPFLAGS += /,/^$/p' art/debian/libart.mk | grep -oE -- '-D[^ ]+' | sed 's/${CPU}/x86_64/')
  root/usr/lib/llvm-14/bin/clang++ -std=gnu++17 -O1 -w -fPIC -fno-rtti -fno-exceptions -fno-access-control -DNDEBUG \
    "${defines[@]}" -Iart -Iart/{runtime,libartbase,libdexfile,libartpalette/include,cmdline} \
    -Iroot/usr/include/android{,/nativehelper} "$target/../src/main/cpp/driver.cc" -o ../driver \
    -L$libraries -Wl,-rpath,$libraries -Wl,--no-as-needed -l:liblz4.so.1 -l:libz.so.1 \
    -l{sigchain,art,backtrace,base,dexfile_external,dexfile_support,log,nativebridge,nativeloader,ziparchive}
}

# The runtime runs some of the core library's initialisers as it starts, so these classes need their real code.
core() {
  local ojluni=libcore/ojluni/src/main/java
  mkdir core
  # No native code can run at start-up, and Android 11's ICU lacks that class.
  sed -i 's/= dupFd(/= new FileDescriptor(/' $ojluni/java/io/FileDescriptor.java
  sed -i s/DecimalFormat_ICU58_Android/DecimalFormat/ $ojluni/java/text/DecimalFormat.java
  {
    echo $ojluni/java/text/DecimalFormat.java
    find libcore/{ojluni,luni,libart,dalvik,xml,json}/src/main/java -name '*.java' ! -name Java9LanguageFeatures.java
    ls libcore/ojluni/src/lambda/java/java/lang/invoke/{LambdaMetafactory,SerializedLambda}.java
  } >core.txt
  javac -J-Xms1g -J-XX:+UseSerialGC -J-XX:TieredStopAtLevel=1 -source 8 -target 8 -encoding UTF-8 -bootclasspath core \
    -cp "$inputs/android-all.jar" -proc:none -g:none -nowarn -XDignore.symbol.file -d core @core.txt
  # Debian's libcore is Android 10's. Two classes that the runtime mirrors changed in 11, and android-all has those.
  (cd core && jar -xf "$inputs/android-all.jar" java/lang/DexCache.class dalvik/system/ClassExt.class)
  jar -c0Mf core.jar -C core .
  d8 --output ../boot-core.zip core.jar
}

framework() {
  # Without system_server's classes, which no app can see, and without those that the core supplies.
  # HttpResponseCache cannot be loaded without its interface, HasCacheHolder.
  "${quick_java[@]}" -cp "$target/classes:$target/libraries/*" dev.backcourt.art.FrameworkStubs \
    "$inputs/android-all.jar" ../boot-framework.zip \
    'android/(?!system/)|com/android/internal/|com/android/okhttp/internalandroidapi/HasCacheHolder|javax/microedition/|org/apache/http/'
  # Stands in for org.apache.http.legacy.
  d8 --output ../apache.zip "$inputs"/{httpclient,httpcore,commons-logging}.jar
}

for part in download driver core framework; do
  echo "Building: $part"
  $part
done
cd ..
rm -rf work
