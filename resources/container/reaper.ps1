# Removes a container once standard input closes, which Windows does even when the shell is killed
# outright. The last line of input says how far the shell got: "created" or "removed".
param(
  [string]$Engine,
  [string]$Address,
  [string]$Name,
  [Parameter(ValueFromRemainingArguments)][string[]]$Folders
)

function Remove-Container {
  if (Get-Command docker -ErrorAction SilentlyContinue) {
    docker --host $Address rm --force --volumes $Name
    if ($LASTEXITCODE -eq 0) { return }
  }
  if ($Engine -eq 'podman') { podman rm --force --volumes --time 0 $Name }
}

$state = -split [Console]::In.ReadToEnd() | Select-Object -Last 1
if ($state -ne 'removed') { Remove-Container }
# The request that makes the container may still have been under way.
if (-not $state) {
  foreach ($round in 1, 2) {
    Start-Sleep -Seconds 1
    Remove-Container
  }
}
Remove-Item -LiteralPath $Folders -Recurse -Force -ErrorAction SilentlyContinue
