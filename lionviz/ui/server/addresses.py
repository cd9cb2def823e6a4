"""Where the dashboard listens, and what others should open. No other computer is asked."""

import ipaddress
import socket

from lionviz.core import checks

_EVERY = ("0.0.0.0", "::")


def checked(host: str) -> str:
    if host.strip().lower() == "localhost":
        return "localhost"
    try:
        return str(ipaddress.ip_address(host.strip().strip("[]")))
    except ValueError:
        raise ValueError(
            "--host must be localhost, 0.0.0.0 or one of this computer's IP addresses, "
            f"not {checks.quoted(host)}."
        ) from None


def own_url(host: str, port: int) -> str:
    name = "localhost" if host in _EVERY else f"[{host}]" if ":" in host else host
    return f"http://{name}:{port}"


def announcement(host: str, port: int) -> str:
    lines = [f"lionviz is at {own_url(host, port)}"]
    if host in _EVERY:
        others = [f"  {own_url(ip, port)}  ({name})" for name, ip in _network_addresses()]
        lines += ["Your class opens:", *others] if others else ["This computer is on no network."]
    if host == "localhost" or ipaddress.ip_address(host).is_loopback:
        lines.append("Only this computer can open it. --host 0.0.0.0 lets a class in.")
    else:
        lines.append("Anyone on the network can open it: there is no password or encryption.")
    return "\n".join([*lines, "Ctrl+C stops it."])


def _network_addresses() -> list[tuple[str, str]]:
    """The name and IPv4 address of each interface that is connected."""
    import psutil

    connected = {name for name, state in psutil.net_if_stats().items() if state.isup}
    return [
        (name, each.address)
        for name, addresses in psutil.net_if_addrs().items()
        for each in addresses
        if name in connected
        and each.family == socket.AF_INET
        and not ipaddress.ip_address(each.address).is_loopback
    ]
