; The hour of the build would otherwise be stored with each file of the installer.
SetDateSave off

; Offers the app under "Open with". electron-builder's own macros would take each file type over.

!macro addFileType EXTENSION CLASS DESCRIPTION
  WriteRegStr SHELL_CONTEXT "Software\Classes\${CLASS}" "" "${DESCRIPTION}"
  WriteRegStr SHELL_CONTEXT "Software\Classes\${CLASS}\DefaultIcon" "" "$INSTDIR\${APP_EXECUTABLE_FILENAME},0"
  WriteRegStr SHELL_CONTEXT "Software\Classes\${CLASS}\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  WriteRegStr SHELL_CONTEXT "Software\Classes\${EXTENSION}\OpenWithProgids" "${CLASS}" ""
  ; A type that no program owns, such as the app's own, opens with a double-click.
  ReadRegStr $0 HKCR "${EXTENSION}" ""
  StrCmp $0 "" 0 +2
  WriteRegStr SHELL_CONTEXT "Software\Classes\${EXTENSION}" "" "${CLASS}"
!macroend

!macro removeFileType EXTENSION CLASS DESCRIPTION
  DeleteRegKey SHELL_CONTEXT "Software\Classes\${CLASS}"
  DeleteRegValue SHELL_CONTEXT "Software\Classes\${EXTENSION}\OpenWithProgids" "${CLASS}"
  ReadRegStr $0 SHELL_CONTEXT "Software\Classes\${EXTENSION}" ""
  StrCmp $0 "${CLASS}" 0 +2
  DeleteRegValue SHELL_CONTEXT "Software\Classes\${EXTENSION}" ""
!macroend

!macro changeFileTypes ACTION
  Push $0
  !insertmacro forEachFileType ${ACTION}
  Pop $0
  ; Tells Explorer that the associations have changed.
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

!macro customInstall
  !insertmacro changeFileTypes addFileType
!macroend

!macro customUnInstall
  !insertmacro changeFileTypes removeFileType
!macroend
