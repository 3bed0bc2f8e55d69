# Sourced by ./itools, ./test and the distribution's launcher: finds a JDK 21 or later, and runs Maven on it.

fail() {
    echo "$*" >&2
    exit 1
}

# Prints the major version of the Java in folder $1, or 0 where it lacks the program $2.
jdk_version() {
    local version=
    if [ -x "$1/bin/$2" ] && [ -r "$1/release" ]; then
        version=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$1/release")
    fi
    echo "${version:-0}"
}

# Sets JAVA_HOME and JAVA_MAJOR. The user's own choice comes first, then the usual places.
# "find_jdk java" accepts a runtime without a compiler.
find_jdk() {
    local program=${1:-javac} on_path= home
    if command -v "$program" > /dev/null; then
        on_path=$(dirname "$(dirname "$(readlink -f "$(command -v "$program")")")")
    fi
    for home in "${JAVA_HOME:-}" "$on_path" /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
        /Library/Java/JavaVirtualMachines/*/Contents/Home /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
        "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/*; do
        JAVA_MAJOR=$(jdk_version "$home" "$program")
        if [ "$JAVA_MAJOR" -ge 21 ]; then
            export JAVA_HOME=$home
            return
        fi
    done
    fail "Open HIF needs a JDK 21 or later. Install one (the package openjdk-21-jdk, or Temurin from" \
        "https://adoptium.net), or point JAVA_HOME to it."
}

maven() {
    command -v mvn > /dev/null || fail "Open HIF needs Maven 3.8 or later to build. Install the package maven."
    local options=${MAVEN_OPTS:--XX:TieredStopAtLevel=1 -XX:+UseSerialGC}
    if [ "$JAVA_MAJOR" -ge 23 ]; then
        options="$options --sun-misc-unsafe-memory-access=allow" # Maven's own libraries would print warnings
    fi
    MAVEN_OPTS=$options mvn --batch-mode --no-transfer-progress "$@"
}
