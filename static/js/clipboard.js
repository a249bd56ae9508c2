// The copy event carries HTML too, and works on an intranet's plain HTTP, unlike the newer API.
window.copyToClipboard = async (text, html) => {
  const fill = (event) => {
    event.preventDefault();
    event.clipboardData.setData("text/plain", text);
    if (html) event.clipboardData.setData("text/html", html);
  };
  document.addEventListener("copy", fill);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  return copied || Boolean(await navigator.clipboard?.writeText(text).then(() => true, () => false));
};
