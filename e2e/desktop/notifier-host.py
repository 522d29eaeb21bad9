"""The session-bus side of a modern Linux tray. Prints the bus name of each icon that registers."""

from jeepney import HeaderFields, MessageType, new_error, new_method_return
from jeepney.bus_messages import message_bus
from jeepney.io.blocking import open_dbus_connection

bus = open_dbus_connection()
bus.send_and_get_reply(message_bus.RequestName("org.kde.StatusNotifierWatcher"))
print("ready", flush=True)

while True:
    call = bus.receive()
    if call.header.message_type != MessageType.method_call:
        continue
    method = call.header.fields[HeaderFields.member]
    if method == "Get" and call.body[1] == "IsStatusNotifierHostRegistered":
        bus.send(new_method_return(call, "v", (("b", True),)))
    elif method == "RegisterStatusNotifierItem":
        bus.send(new_method_return(call))
        print("icon", call.header.fields[HeaderFields.sender], flush=True)
    else:
        bus.send(new_error(call, "org.freedesktop.DBus.Error.UnknownMethod"))
