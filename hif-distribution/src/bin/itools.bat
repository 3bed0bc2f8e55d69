@echo off
rem Runs PowSyBl's itools with Open HIF. JAVA_OPTS goes to the JVM, as in: set JAVA_OPTS=-Xmx2g
rem No path is expanded inside brackets, so "Program Files (x86)" does no harm.
setlocal DisableDelayedExpansion
for %%D in ("%~dp0..") do set "HIF_HOME=%%~fD"

rem The first Java of release 21 or later: that of JAVA_HOME, then that on the PATH.
set "HIF_JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME call :probe && goto run
set "HIF_JAVA=java.exe"
call :probe && goto run
echo Open HIF needs Java 21 or later. Install Temurin from https://adoptium.net, or point JAVA_HOME to it. 1>&2
exit /b 1

:run
rem A computation manager starts its tasks as "itools".
set "PATH=%HIF_HOME%\bin;%PATH%"
"%HIF_JAVA%" -Xlog:disable --enable-native-access=ALL-UNNAMED ^
    "-Dpowsybl.config.dirs=%USERPROFILE%\.itools;%HIF_HOME%\etc" %JAVA_OPTS% ^
    -cp "%HIF_HOME%\share\java\*" com.powsybl.tools.Main %*
exit /b %ERRORLEVEL%

:probe
"%HIF_JAVA%" --version 2>nul | findstr /r /c:"^[a-z]* 2[1-9]" /c:"^[a-z]* [3-9][0-9]" >nul
exit /b %ERRORLEVEL%
