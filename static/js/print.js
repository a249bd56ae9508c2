// A tab opened from a sandboxed frame may not print by script, though the browser's menu can.
document.getElementById("print").addEventListener("click", () => {
  let hasStarted = false;
  addEventListener("beforeprint", () => (hasStarted = true), { once: true });
  print();
  if (!hasStarted) document.getElementById("print-hint").className = "";
});
