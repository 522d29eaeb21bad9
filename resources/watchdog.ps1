# Ends a process tree once standard input closes, which Windows does even when the shell is
# killed outright. Arguments: a time before the tree began and, optionally, a folder to remove.
# The first line of input is the id of the tree's root; a later one may be the time of its end.
# Times are milliseconds since 1970. They come from the shell, as this script is slow to start.
param([long]$Since, [string]$Scratch)

# The clock that dates a process ticks about each 16 ms.
$tick = 20

$root = [Console]::In.ReadLine()
$said = [Console]::In.ReadToEnd().Trim()
$until = if ($said) { [long]$said } else { [DateTimeOffset]::UtcNow.ToUnixTimeMilliseconds() }

if ($root) {
  # A process keeps the id of its parent after that has died, and ids are soon reused. So a process
  # counts only if it was born while the id that it names was the tree's.
  $born = @{}
  $parents = @{}
  foreach ($process in Get-CimInstance Win32_Process -Property ProcessId, ParentProcessId, CreationDate) {
    if (-not $process.CreationDate) { continue }
    $time = ([DateTimeOffset]$process.CreationDate).ToUnixTimeMilliseconds()
    if ($time -lt $Since - $tick) { continue }
    $born[[int]$process.ProcessId] = $time
    $parents[[int]$process.ProcessId] = [int]$process.ParentProcessId
  }

  $rootId = [int]$root
  $tree = [Collections.Generic.List[int]]::new()
  if ($born.ContainsKey($rootId) -and $born[$rootId] -lt $until) {
    $tree.Add($rootId)
  } else {
    foreach ($id in $born.Keys) {
      if ($parents[$id] -eq $rootId -and $born[$id] -le $until) { $tree.Add($id) }
    }
  }
  for ($next = 0; $next -lt $tree.Count; $next++) {
    $parent = $tree[$next]
    foreach ($id in $born.Keys) {
      $isChild = $parents[$id] -eq $parent -and $born[$id] -ge $born[$parent]
      if ($isChild -and -not $tree.Contains($id)) { $tree.Add($id) }
    }
  }

  $ending = @(foreach ($id in $tree) { Stop-Process -Id $id -Force -PassThru -ErrorAction SilentlyContinue })
  # Their files stay locked until they are gone.
  $ending | Wait-Process -Timeout 5 -ErrorAction SilentlyContinue
}

if ($Scratch) { Remove-Item -LiteralPath $Scratch -Recurse -Force -ErrorAction SilentlyContinue }
