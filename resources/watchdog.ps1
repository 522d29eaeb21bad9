# Ends a process tree once standard input closes, which Windows does even when the shell is
# killed outright. The first line of input is the id of the tree's root.
param([string]$Marker, [string]$Scratch)

$root = [Console]::In.ReadLine()
$born = (Get-Process -Id $PID).StartTime
[void][Console]::In.ReadToEnd()
$closed = Get-Date

if ($root) {
  # A process keeps the id of its parent after that has died. Ids are reused, so only processes
  # born while this one was watching count.
  $candidates = @(Get-CimInstance Win32_Process | Where-Object { $_.CreationDate -ge $born })
  $tree = [Collections.Generic.HashSet[int]]::new()
  [void]$tree.Add([int]$root)
  do {
    $size = $tree.Count
    foreach ($process in $candidates) {
      if ($tree.Contains([int]$process.ParentProcessId)) { [void]$tree.Add([int]$process.ProcessId) }
    }
  } while ($tree.Count -gt $size)
  foreach ($process in $candidates) {
    $isReusedRoot = $process.ProcessId -eq [int]$root -and $process.CreationDate -gt $closed
    if ($tree.Contains([int]$process.ProcessId) -and -not $isReusedRoot) {
      Stop-Process -Id $process.ProcessId -Force -ErrorAction SilentlyContinue
    }
  }
}

if ($Scratch) { Remove-Item -LiteralPath $Scratch -Recurse -Force -ErrorAction SilentlyContinue }
