"""An independent Modbus slave: pymodbus-slave.py tcp PORT, or rtu DEVICE. Each table has 300 addresses.

It prints each write, and takes lines of "TABLE ADDRESS VALUE", where TABLE is c, d, i or h.
"""
import asyncio
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer
from pymodbus.transaction import ModbusRtuFramer


class Unit(ModbusSlaveContext):
    def setValues(self, function, address, values):
        print(f"wrote {function} {address} {','.join(str(int(value)) for value in values)}", flush=True)
        super().setValues(function, address, values)


async def main(framing, where):
    blocks = {name: ModbusSequentialDataBlock(0, [0] * 300) for name in ("co", "di", "ir", "hr")}
    unit = Unit(**blocks, zero_mode=True)
    context = ModbusServerContext({1: unit}, single=False)
    if framing == "tcp":
        server = ModbusTcpServer(context, address=("127.0.0.1", int(where)), allow_reuse_address=True)
        serving = asyncio.create_task(server.serve_forever())
        await server.serving
    else:
        server = ModbusSerialServer(context, ModbusRtuFramer, port=where, baudrate=19200)
        await server.start()
        serving = None
    print("ready", flush=True)
    while line := await asyncio.get_running_loop().run_in_executor(None, sys.stdin.readline):
        table, address, value = line.split()
        unit.store[table].setValues(int(address), [int(value)])
        print("set", flush=True)
    del serving


asyncio.run(main(*sys.argv[1:]))
