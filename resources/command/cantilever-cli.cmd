@echo off
rem The installed app's command line. A batch file waits for the app, and so can pass on its exit status.
"%~dp0Cantilever.exe" --disable-gpu --log-level=3 --cli -- %*
exit /b %errorlevel%
