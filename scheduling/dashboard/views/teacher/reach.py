"""Where students reach this server. It is worked out from what the machine knows: nothing is sent to find out."""

import ipaddress
import socket
import struct
import sys
from contextlib import suppress
from typing import Literal, NamedTuple
from urllib.parse import urlsplit

import streamlit as st

from scheduling.teaching.exercise_pack import LOCAL_ADDRESS

_GET_INTERFACE_ADDRESS = 0x8915  # SIOCGIFADDR
_VIRTUAL_INTERFACES = ("docker", "br-", "veth", "virbr", "vbox", "vmnet", "tun", "wg")


class Reach(NamedTuple):
    """The `root` is `known` to work elsewhere or is `guessed`. Else the server is `closed` to other devices, or
    listens to them at an address that is `unknown`."""

    root: str
    state: Literal["known", "guessed", "closed", "unknown"]


def page_root(page: str) -> str:
    """The dashboard's address in this browser, which shows `page`."""
    return (st.context.url or LOCAL_ADDRESS).rstrip("/").removesuffix(f"/{page}")


def reach(page: str, given: str = "") -> Reach:
    """`given` is an address that the teacher has typed."""
    return reach_of(given or page_root(page), st.get_option("server.address") or "")


def reach_of(root: str, listens_on: str) -> Reach:
    """A page that came under another name than this computer's own came over the network, or through a proxy."""
    parts = urlsplit(root)
    if not _is_own(parts.hostname or ""):
        return Reach(root, "known")
    is_everywhere = listens_on in ("", "0.0.0.0", "::")
    if not is_everywhere and _is_own(listens_on):
        return Reach(root, "closed")
    if not (host := network_address() if is_everywhere else listens_on):
        return Reach(root, "unknown")
    place = (f"[{host}]" if ":" in host else host) + (f":{parts.port}" if parts.port else "")
    return Reach(parts._replace(netloc=place).geturl(), "guessed")


def network_address() -> str:
    """This machine's first address on a network. Empty if it has none."""
    found: list[str] = []
    if sys.platform == "linux":  # Its own name usually stands for a loopback address.
        import fcntl

        with suppress(OSError), socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as handle:
            for _, name in socket.if_nameindex():
                with suppress(OSError):  # It has no address.
                    reply = fcntl.ioctl(handle, _GET_INTERFACE_ADDRESS, struct.pack("256s", name.encode()))
                    found += [] if name.startswith(_VIRTUAL_INTERFACES) else [socket.inet_ntoa(reply[20:24])]
    else:
        with suppress(OSError):
            found = socket.gethostbyname_ex(socket.gethostname())[2]
    return next((it for it in found if not _is_own(it) and not ipaddress.ip_address(it).is_link_local), "")


def _is_own(host: str) -> bool:
    """Whether the name means the device on which it is typed."""
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        return host.rpartition(".")[2] == "localhost"
    return address.is_loopback or address.is_unspecified
