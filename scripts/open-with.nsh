# For the Windows installer: lists Cradle under "Open with", and leaves each default program alone.

!define CRADLE_FILE_CLASS "Cradle.File"

!macro forEachExtension ACTION
  !insertmacro ${ACTION} ptx
  !insertmacro ${ACTION} ptf
  !insertmacro ${ACTION} pts
  !insertmacro ${ACTION} mp3
  !insertmacro ${ACTION} mp2
  !insertmacro ${ACTION} flac
  !insertmacro ${ACTION} m4a
  !insertmacro ${ACTION} m4b
  !insertmacro ${ACTION} aac
  !insertmacro ${ACTION} ogg
  !insertmacro ${ACTION} oga
  !insertmacro ${ACTION} opus
  !insertmacro ${ACTION} wav
  !insertmacro ${ACTION} aif
  !insertmacro ${ACTION} aiff
  !insertmacro ${ACTION} wma
  !insertmacro ${ACTION} ape
  !insertmacro ${ACTION} wv
  !insertmacro ${ACTION} mpc
  !insertmacro ${ACTION} tta
  !insertmacro ${ACTION} dsf
  !insertmacro ${ACTION} dff
  !insertmacro ${ACTION} spx
  !insertmacro ${ACTION} ac3
  !insertmacro ${ACTION} caf
  !insertmacro ${ACTION} mka
  !insertmacro ${ACTION} m3u
  !insertmacro ${ACTION} m3u8
  !insertmacro ${ACTION} pls
  !insertmacro ${ACTION} xspf
  !insertmacro ${ACTION} cue
!macroend

!macro offerCradle EXTENSION
  WriteRegStr SHELL_CONTEXT "Software\Classes\.${EXTENSION}\OpenWithProgids" "${CRADLE_FILE_CLASS}" ""
!macroend

!macro withdrawCradle EXTENSION
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.${EXTENSION}\OpenWithProgids" "${CRADLE_FILE_CLASS}"
!macroend

# electron-builder calls these two.
!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\${CRADLE_FILE_CLASS}\DefaultIcon" "" "$INSTDIR\${APP_EXECUTABLE_FILENAME},0"
  WriteRegStr SHELL_CONTEXT "Software\Classes\${CRADLE_FILE_CLASS}\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  !insertmacro forEachExtension offerCradle
  # SHCNE_ASSOCCHANGED, so that Explorer sees it at once.
  System::Call 'shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)'
!macroend

!macro customUnInstall
  !insertmacro forEachExtension withdrawCradle
  DeleteRegKey SHELL_CONTEXT "Software\Classes\${CRADLE_FILE_CLASS}"
!macroend
