@echo off
rem Lets this user open run and scenario files by double click. It needs no administrator.
setlocal
set "classes=HKCU\Software\Classes"
reg add "%classes%\Cordon.File\shell\open\command" /ve /d "\"%~dp0cordon.exe\" \"%%1\"" /f >nul
if errorlevel 1 goto failed
reg add "%classes%\Cordon.File" /ve /d "Cordon file" /f >nul
reg add "%classes%\Cordon.File\DefaultIcon" /ve /d "%~dp0cordon.exe,0" /f >nul
reg add "%classes%\.cordon" /ve /d Cordon.File /f >nul
if errorlevel 1 goto failed
rem A program that already opens TOML files keeps them, and Cordon joins it under "Open with".
reg query HKCR\.toml >nul 2>nul
if errorlevel 1 reg add "%classes%\.toml" /ve /d Cordon.File /f >nul
reg add "%classes%\.toml\OpenWithProgids" /v Cordon.File /t REG_SZ /f >nul
echo Cordon's files now open by double click. Run this again if you move the folder.
goto done
:failed
echo The registry refused the change. Open files from Cordon's File menu instead.
:done
pause
