import { AsyncLocalStorage } from 'node:async_hooks';
import { jest } from '@jest/globals';
import { Logger } from 'mortise';
import { Clock, ManualClock } from 'mortise/addons/commons';

const DAY = 86_400_000;

describe('Clock', () => {
  afterEach(() => jest.useRealTimers());

  test('a timer further off than setTimeout can count fires on time, and a cancelled one never', () => {
    jest.useFakeTimers();
    const clock = new Clock(new Logger());
    const fired = [];
    clock.after(30 * DAY, () => fired.push('kept'));
    const cancelled = clock.after(30 * DAY, () => fired.push('cancelled'));
    jest.advanceTimersByTime(30 * DAY - 1);
    expect(fired).toEqual([]);
    cancelled.cancel();
    jest.advanceTimersByTime(1);
    expect(fired).toEqual(['kept']);
    expect(jest.getTimerCount()).toBe(0);
  });

  test('a failing task is logged and repeated', async () => {
    jest.useFakeTimers();
    const error = jest.fn();
    const timer = new Clock(new Logger({ error })).every(10, () => Promise.reject(new Error('no')));
    await jest.advanceTimersByTimeAsync(35);
    timer.cancel();
    expect(error).toHaveBeenCalledTimes(3);
    expect(jest.getTimerCount()).toBe(0);
  });

  test('a timer does not keep the process alive', () => {
    const active = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
    const before = active();
    const timer = new Clock(new Logger()).after(DAY, () => {});
    expect(active()).toBe(before);
    timer.cancel();
  });

  test("a task does not run in its setter's context", async () => {
    const [clock, request] = [new Clock(new Logger()), new AsyncLocalStorage()];
    const seen = new Promise((resolve) => request.run('mine', () => clock.after(0, () => resolve(request.getStore()))));
    expect(await seen).toBeUndefined();
  });

  test('an invalid time or interval is refused', () => {
    const clock = new Clock(new Logger());
    expect(() => clock.at(new Date('never'), () => {})).toThrow('valid time');
    expect(() => clock.every(0, () => {})).toThrow('longer than 0');
  });
});

describe('ManualClock', () => {
  test('advance awaits each task at its own time, including those set on the way', async () => {
    const clock = new ManualClock(0);
    const seen = [];
    clock.after(30, () => seen.push(clock.millis()));
    clock.after(10, async () => {
      await new Promise(setImmediate);
      seen.push(clock.millis());
      clock.after(5, () => seen.push(clock.millis()));
    });
    clock.after(51, () => seen.push('too early'));
    await clock.advance(50);
    expect([seen, clock.millis(), clock.pending]).toEqual([[10, 15, 30], 50, 1]);
  });

  test('set jumps, and the next advance runs what is overdue once', async () => {
    const clock = new ManualClock(0);
    const task = jest.fn();
    clock.every(10, task);
    clock.set(1000);
    expect(task).not.toHaveBeenCalled();
    await clock.advance(0);
    expect(task).toHaveBeenCalledTimes(1);
    await expect(clock.advance(-1)).rejects.toThrow('forwards');
  });

  test('a repeating task can cancel itself', async () => {
    const clock = new ManualClock(0);
    const timer = clock.every(10, () => timer.cancel());
    await clock.advance(10);
    expect(clock.pending).toBe(0);
  });
});
